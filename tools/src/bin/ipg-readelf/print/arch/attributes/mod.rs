//! Object attribute sections.

mod arm;
mod gnu;
mod riscv;

use ipg_core::Error;
use ipg_grammars::elf::SectionType;
use ipg_grammars::elf_attributes::{
    Attribute, AttributeGroup, AttributeSection, AttributeValue, Scope, Subsection,
    UndefinedAttributes, Vocabulary,
};

pub use self::gnu::MIPS_FLOAT_ABIS;
use crate::context::Context;
use crate::machines::em;
use crate::names::Name;
use crate::print::dump::HexDump;

/// The type of both `.ARM.attributes` and `.riscv.attributes`.
const PROCESSOR_ATTRIBUTES: SectionType = SectionType(0x7000_0003);

/// A tag's number, its name after `Tag_`, and how its value is shown.
type Tag = (u64, &'static str, Meaning);

enum Meaning {
    Text,
    /// The names of the values from zero on.
    Choice(&'static [&'static str]),
    Computed(fn(u64) -> Name),
    /// The same with the end of the line, which readelf leaves out after an undefined value.
    Line(fn(u64) -> Name),
}

/// The name of a value, from a list that starts at zero.
pub fn choice(names: &[&'static str], value: u64) -> Name {
    let name = usize::try_from(value).ok().and_then(|index| names.get(index));
    name.map_or_else(|| format!("??? ({value})").into(), |&name| name.into())
}

pub fn print(cx: &mut Context) {
    let elf = cx.elf;
    let processor = match elf.machine() {
        em::ARM => Vocabulary::AEABI,
        em::RISCV => Vocabulary::RISCV,
        _ => Vocabulary::UNKNOWN,
    };
    for section in &elf.sections {
        let is_own = section.kind == PROCESSOR_ATTRIBUTES && processor != Vocabulary::UNKNOWN;
        if !is_own && section.kind != SectionType::GNU_ATTRIBUTES {
            continue;
        }
        let problem = match section.data {
            Some([]) => {
                cx.out.fail();
                None
            }
            Some(data) => print_section(cx, data, processor).err().map(|error| error.to_string()),
            None => Some("it lies outside the file".into()),
        };
        if let Some(problem) = problem {
            cx.out.fatal(format_args!(
                "Corrupt attribute section '{}': {problem}",
                elf.title(section)
            ));
        }
    }
}

fn print_section(cx: &mut Context, data: &[u8], processor: Vocabulary) -> Result<(), Error> {
    let section = AttributeSection::parse(data, cx.elf.order, processor)?;
    let version = section.format_version();
    if !section.is_known() {
        cx.out.str("Unknown attributes version '");
        cx.out.text(&[version]);
        writeln!(cx.out, "'({version}) - expecting 'A'");
        cx.out.fail();
    }
    section.subsections()?.try_for_each(|subsection| print_subsection(cx, &subsection?))
}

fn print_subsection(cx: &mut Context, subsection: &Subsection) -> Result<(), Error> {
    check_length(cx, "attribute", subsection.length(), subsection.available());
    cx.out.str("Attribute Section: ");
    print_text(cx, subsection.vendor());
    cx.out.newline();
    let mut vocabulary = subsection.vocabulary();
    for group in subsection.groups()? {
        let group = group?;
        check_length(cx, "subsection", group.size(), group.available());
        print_scope(cx, &group);
        if group.scope().name().is_none() && vocabulary != Vocabulary::GNU {
            vocabulary = Vocabulary::UNKNOWN;
        }
        print_group(cx, &group, vocabulary)?;
    }
    Ok(())
}

fn check_length(cx: &mut Context, part: &str, length: u32, available: u64) {
    if u64::from(length) > available {
        cx.out.fatal(format_args!("Bad {part} length ({length} > {available})"));
    }
}

fn print_scope(cx: &mut Context, group: &AttributeGroup) {
    match group.scope() {
        Scope::FILE => write!(cx.out, "File Attributes"),
        Scope::SECTION => write!(cx.out, "Section Attributes:"),
        Scope::SYMBOL => write!(cx.out, "Symbol Attributes:"),
        Scope(other) => write!(cx.out, "Unknown tag: {other}"),
    }
    for index in group.indexes() {
        write!(cx.out, " {index}");
    }
    cx.out.newline();
}

fn print_group(
    cx: &mut Context,
    group: &AttributeGroup,
    vocabulary: Vocabulary,
) -> Result<(), Error> {
    let tags = match (vocabulary, gnu::tags(cx.elf.machine())) {
        (Vocabulary::AEABI, _) => arm::TAGS,
        (Vocabulary::RISCV, _) => riscv::TAGS,
        (Vocabulary::GNU, Some(tags)) => tags,
        (Vocabulary::GNU, None) => {
            let parts = UndefinedAttributes::parse(group.data())?;
            cx.out.str("  Unknown GNU attribute: ");
            cx.out.text(parts.text());
            cx.out.newline();
            print_raw(cx, parts.rest());
            return Ok(());
        }
        _ => {
            cx.out.str("  Unknown attribute:\n");
            print_raw(cx, group.data());
            return Ok(());
        }
    };
    for attribute in group.attributes()? {
        print_attribute(cx, &attribute?, tags, vocabulary);
    }
    Ok(())
}

fn print_attribute(cx: &mut Context, attribute: &Attribute, tags: &[Tag], vocabulary: Vocabulary) {
    let (tag, value) = (attribute.tag(), attribute.value());
    let known = tags.iter().find(|known| known.0 == tag);
    match (known, value) {
        (Some((_, name, _)), _) => write!(cx.out, "  Tag_{name}: "),
        (None, AttributeValue::Compatibility(_)) => {}
        (None, _) => match gnu::shown_tag(cx.elf.machine(), vocabulary, tag) {
            0 => {}
            tag => write!(cx.out, "  Tag_unknown_{tag}: "),
        },
    }
    match value {
        AttributeValue::Compatibility(toolchain) => {
            write!(cx.out, "flag = {}, vendor = ", toolchain.flag());
            print_text(cx, toolchain.vendor());
        }
        AttributeValue::AlsoCompatibleWith(other) => {
            let name = other.architecture().map(|number| choice(arm::ARCHITECTURES, number));
            cx.out.str(name.as_deref().unwrap_or("???"));
        }
        AttributeValue::Text(text) => {
            cx.out.str("\"");
            print_text(cx, text);
            cx.out.str("\"");
        }
        AttributeValue::Number(number) => match known.map(|known| &known.2) {
            Some(Meaning::Choice(names)) => write!(cx.out, "{}", choice(names, number)),
            Some(Meaning::Line(describe)) => return cx.out.print(&describe(number)),
            Some(Meaning::Computed(describe)) => write!(cx.out, "{}", describe(number)),
            _ => write!(cx.out, "{} ({number:#x})", number.cast_signed()),
        },
        _ => cx.out.print("???"),
    }
    cx.out.newline();
}

/// Prints all of a string, in which a control character takes two columns.
fn print_text(cx: &mut Context, text: &[u8]) {
    cx.out.name(text, usize::MAX);
}

fn print_raw(cx: &mut Context, data: &[u8]) {
    let mut dump = HexDump::new(cx.out, 0);
    dump.write(data);
    dump.finish();
    cx.out.newline();
}
