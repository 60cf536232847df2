use super::{Options, Style, demangle};

/// Each line has a style, a name, and what readelf 2.40 prints for it.
fn known_names() -> impl Iterator<Item = (Options, &'static str, &'static str)> {
    include_str!("names.tsv").lines().map(|line| {
        let [style, name, shown] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not three columns: {line}")
        };
        (Options { style: Style::from_name(style).unwrap(), recurse_limit: true }, name, shown)
    })
}

/// Also checks that what was in the buffer stays, and that a failure adds nothing.
fn shown(name: impl AsRef<[u8]>, options: Options) -> Option<String> {
    let mut out = b"before ".to_vec();
    let done = demangle(name.as_ref(), options, &mut out);
    let text = out.strip_prefix(b"before ").unwrap();
    assert!(done || text.is_empty());
    done.then(|| String::from_utf8_lossy(text).into_owned())
}

fn unlimited(style: Style) -> Options {
    Options { style, recurse_limit: false }
}

#[test]
fn names_are_shown_as_readelf_shows_them() {
    for (options, name, expected) in known_names() {
        assert_eq!(shown(name, options).as_deref().unwrap_or(name), expected, "{name}");
    }
}

#[test]
fn long_cxx_names_need_no_recurse_limit() {
    let name = |letters: usize| format!("_Z{letters}{}", "a".repeat(letters));
    assert_eq!(shown(name(1018), Options::default()), Some("a".repeat(1018)));
    assert_eq!(shown(name(1019), Options::default()), None);
    assert_eq!(shown(name(1019), unlimited(Style::Auto)), Some("a".repeat(1019)));
}

#[test]
fn deep_names_are_refused_within_a_small_stack() {
    let cases = [
        (Style::Auto, "_Z1f", "P", "i", ""),
        (Style::Auto, "_Z1f", "1AI", "i", "E"),
        (Style::Auto, "_Z1f", "PF", "i", "vE"),
        (Style::Auto, "_Z1f", "A1_", "i", ""),
        (Style::Auto, "_Z1f", "NUl", "i", "E_E"),
        (Style::Auto, "_Z1f", "DTsr", "i", "1xE"),
        (Style::Auto, "_Z1fI", "J", "E", "E"),
        (Style::Auto, "_Z1fDT", "ng", "fp_E", ""),
        (Style::Auto, "_Z", "Z", "1f", "E1x"),
        (Style::Auto, "_ZN", "1a", "E", ""),
        (Style::Auto, "_ZN", "cv", "iE", ""),
        (Style::Auto, "_ZN", "CI1N", "1A", "E"),
        (Style::Auto, "_RINvC1a1f", "F", "hE", "Eu"),
        (Style::Auto, "_R", "Nv", "C1a", "1a"),
        (Style::Dlang, "_D1a", "A", "i", ""),
        (Style::Dlang, "_D1a", "__T1aTS", "1a", "Z"),
    ];
    for (style, start, opening, middle, closing) in cases {
        let name = [start, &opening.repeat(20_000), middle, &closing.repeat(20_000)].concat();
        assert_eq!(shown(&name, unlimited(style)), None, "{opening}");
    }
}

#[test]
fn names_that_stand_for_endless_text_are_refused() {
    // Each type is a template of the one before it, twice.
    let doubling = |count: usize| {
        let digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ".chars().take(count);
        let types: String = digits.map(|last| format!("S_IS{last}_S{last}_E")).collect();
        format!("_Z1f1AIiE{types}")
    };
    assert_eq!(shown(doubling(1), Options::default()).unwrap(), "f(A<int>, A<A<int>, A<int> >)");
    for name in [&doubling(36), "_Z1fIT_EvT_", "_RNvB_1a", "_RINvC1a1fFGzzzzzzzzz_EuE"] {
        assert_eq!(shown(name, Options::default()), None, "{name}");
    }
    assert_eq!(shown("_D1aAQb", Options { style: Style::Dlang, ..Options::default() }), None);
}

#[test]
fn damaged_names_give_bounded_text_or_none() {
    let names: Vec<_> = known_names().collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..50_000 {
        let (options, name, _) = names[random.usize(..names.len())];
        let other = names[random.usize(..names.len())].1.as_bytes();
        let piece = other.iter().skip(random.usize(..other.len())).take(random.usize(..8));
        let mut name = name.as_bytes().to_vec();
        let start = random.usize(..name.len());
        name.splice(start..name.len().min(start + random.usize(..3)), piece.copied());
        assert!(shown(&name, options).is_none_or(|text| text.len() <= super::STEPS));
    }
}
