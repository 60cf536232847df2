//! A parsed name. Nodes live in one arena, and a substitution is a second reference to its node.

use std::ops::Index;

use super::tables::{Builtin, Operator};

/// A node's place in its tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Id(u32);

impl Id {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A run of nodes.
#[derive(Clone, Copy, Default)]
pub struct List {
    start: u32,
    length: u32,
}

impl List {
    pub fn is_empty(self) -> bool {
        self.length == 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reference {
    Lvalue,
    Rvalue,
}

/// What follows a function's parameters.
#[derive(Clone, Copy, Default)]
pub struct Qualifiers {
    /// In mangled order, which is the reverse of the printed one.
    pub list: List,
    pub reference: Option<Reference>,
}

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Identifier(&'a [u8]),
    /// Fixed text.
    Text(&'static str),
    Number(i32),
    /// A node between two fixed texts, as `decltype (`, an expression and `)`.
    Between(&'static str, Id, &'static str),
    /// Nodes printed with nothing between them.
    Sequence(List),
    /// Nodes printed with commas between them.
    Commas(List),

    // Names
    Scoped {
        scope: Id,
        name: Id,
    },
    Local {
        function: Id,
        entity: Id,
    },
    DefaultArgument {
        number: i32,
        entity: Id,
    },
    Template {
        name: Id,
        arguments: List,
    },
    /// A member function's name, with the qualifiers of `this`.
    Method {
        name: Id,
        qualifiers: Qualifiers,
    },
    /// A constructor or destructor.
    Structor {
        class: Id,
        destroys: bool,
    },
    Operator(&'static Operator),
    VendorOperator {
        name: Id,
        arity: u8,
    },
    Conversion(Id),
    Tagged {
        name: Id,
        tag: Id,
    },
    Module {
        parent: Option<Id>,
        name: Id,
        partition: bool,
    },
    Closure {
        template_head: List,
        parameters: List,
        number: i32,
    },
    /// A function's name with its type.
    Encoding {
        name: Id,
        signature: Id,
    },

    // Declarations in a closure's template head
    TypeParameter,
    ValueParameter(Id),
    TemplateParameter(List),
    ParameterPack(Id),

    // Types
    Builtin(&'static Builtin),
    Pointer(Id),
    Reference(Reference, Id),
    /// `const`, `volatile` or `restrict`, as a `Text`.
    Qualified {
        inner: Id,
        qualifier: Id,
    },
    /// `_Complex`, `_Imaginary` or a vendor's qualifier.
    Extended {
        inner: Id,
        suffix: Id,
    },
    Vector {
        element: Id,
        size: Id,
    },
    MemberPointer {
        class: Id,
        member: Id,
    },
    Array {
        element: Id,
        size: Option<Id>,
    },
    Function {
        result: Option<Id>,
        parameters: List,
        qualifiers: Qualifiers,
    },
    /// A reference to a template's argument, by position.
    Argument(usize),
    Pack(List),
    Expansion(Id),

    // Expressions
    /// A function's parameter, counted from 1; 0 is `this`.
    Parameter(i32),
    Literal {
        kind: Id,
        negative: bool,
        digits: &'a [u8],
    },
    Operation {
        operator: Id,
        operands: List,
    },
    Postfix {
        operator: &'static Operator,
        operand: Id,
    },
    Cast {
        target: Id,
        operand: Id,
    },
    Braced {
        kind: Option<Id>,
        items: List,
    },
    New {
        placement: List,
        kind: Id,
        initializer: Option<Id>,
    },
}

pub struct Tree<'a> {
    nodes: Vec<Node<'a>>,
    lists: Vec<Id>,
}

impl<'a> Tree<'a> {
    pub fn with_capacity(nodes: usize) -> Self {
        Self { nodes: Vec::with_capacity(nodes), lists: Vec::with_capacity(nodes) }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn add(&mut self, node: Node<'a>) -> Id {
        self.nodes.push(node);
        Id(self.nodes.len() as u32 - 1)
    }

    pub fn add_list(&mut self, items: &[Id]) -> List {
        let start = self.lists.len() as u32;
        self.lists.extend_from_slice(items);
        List { start, length: items.len() as u32 }
    }
}

impl<'a> Index<Id> for Tree<'a> {
    type Output = Node<'a>;

    fn index(&self, id: Id) -> &Node<'a> {
        &self.nodes[id.index()]
    }
}

impl Index<List> for Tree<'_> {
    type Output = [Id];

    fn index(&self, list: List) -> &[Id] {
        &self.lists[list.start as usize..][..list.length as usize]
    }
}
