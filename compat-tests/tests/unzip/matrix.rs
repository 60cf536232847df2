//! Options and command lines, beside UnZip.

use std::fs;

use compat_tests::writers::zip::{End, Member, archive, archive_ending};
use compat_tests::writers::zip_programs::{PASSWORD, write_all};
use compat_tests::{corpus_files, corpus_folder};

use crate::scene::{Comparison, Scene, folder, link, with_mode};

const MODES: [&str; 6] = ["-o", "-t", "-p", "-oaj -d to", "-oqXK -D", "-ca"];

/// Corpus files with names that UnZip garbles or warns about; `names.rs` has their kinds.
const GARBLED: [&str; 4] = ["cp437", "cp-437", "utf8-7zip", "utf8-win"];

/// Compares what UnZip can read, and has the rest pass our own test.
fn compare_modes(comparison: &mut Comparison, name: &str, bytes: &[u8], password: &str) {
    let scripts = MODES.map(|mode| format!("unzip -P '{password}' {mode} $A"));
    let scene = Scene::new(bytes);
    let is_refused = scene.run(&format!("command unzip -P '{password}' -t $A")).status == Some(81);
    if name.contains("reduce") || !is_refused && !GARBLED.iter().any(|it| name.contains(it)) {
        comparison.of(name, bytes, &scripts);
    } else {
        scene.succeed(&scripts[0]);
        assert!(!scene.names().is_empty(), "{name}");
    }
}

#[test]
#[ignore = "needs unzip and IPG_CORPUS"]
fn the_corpus() {
    let sources = fs::read_to_string(corpus_folder("zip").join("SOURCES.tsv")).unwrap();
    let mut comparison = Comparison::default();
    for path in corpus_files("zip") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let source = sources.lines().find(|line| line.starts_with(name)).unwrap();
        let password = source.rsplit('\t').next().unwrap();
        compare_modes(&mut comparison, name, &fs::read(&path).unwrap(), password);
    }
    comparison.assert_none();
}

#[test]
#[ignore = "needs unzip, zip, 7z, bsdtar, jar and python3"]
fn archives_from_real_writers() {
    let (folder, mut comparison) = (tempfile::tempdir().unwrap(), Comparison::default());
    for path in write_all(folder.path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        compare_modes(&mut comparison, name, &fs::read(&path).unwrap(), PASSWORD);
    }
    comparison.assert_none();
}

#[test]
#[ignore = "needs unzip and openjdk-17-source"]
fn the_sources_of_a_jdk() {
    let mut comparison = Comparison::default();
    let sources = fs::read("/usr/lib/jvm/openjdk-17/lib/src.zip").unwrap();
    comparison.of("JDK", &sources, &["unzip $A"]);
    comparison.assert_none();
}

#[test]
#[ignore = "needs zip"]
fn a_split_archive_is_called_so() {
    let scene = Scene::of(&[]);
    scene.succeed("head -c 200000 /dev/zero > a; echo b > b; zip -qm0 -s 64k ../split.zip a b");
    for part in ["../split.zip", "../split.z01"] {
        let run = scene.run(&format!("unzip {part}"));
        assert!(run.status > Some(1) && run.stderr.contains("multi-part archive"), "{run:?}");
        assert!(!run.stderr.contains("bomb"), "{run:?}");
    }
}

fn sample() -> Vec<u8> {
    let text = Member::deflated("d/Text", "a\r\nb\rc\n\x1ad\r\r\n");
    let members = [
        Member::stored("a", "first\r\n"),
        folder("d/", 0o2750),
        text.central(|it| it.internal_attributes = 1),
        with_mode(Member::stored("d/e/run;1", ""), 0o104_755),
        Member::stored("DOS.TXT", "x").central(|it| it.host = 0),
        link("l", "a"),
        Member::deflated("b", "last"),
    ];
    archive_ending(&members, |end| End { comment: b"one\r\ntwo\x1b".into(), ..end }.to_bytes())
}

fn assert_same(scripts: impl IntoIterator<Item = String>) {
    let mut comparison = Comparison::default();
    comparison.of("sample", &sample(), &Vec::from_iter(scripts));
    comparison.assert_none();
}

#[test]
#[ignore = "needs unzip"]
fn each_modifier_in_each_mode() {
    let modifiers = "q qq a aa ab B C D DD e F j K L LL M n o on U UU V W X : ^ q-q qq--q a-a j-j \
        L-L p-p t-t l-l f-f u-f x z zq T Tq dto dto/ d. dx/y Pa";
    let options = |mode| modifiers.split(' ').map(move |it| format!("unzip {mode} -{it} $A"));
    assert_same(["", "-t", "-p", "-c"].into_iter().flat_map(options));
}

#[test]
#[ignore = "needs unzip"]
fn operands_and_patterns() {
    let operands = "$A a|$A a a|$A q|$A a q|$A '*'|$A -x '*'|$A -x q|$A 'd/*' -x '*1'|$A ?|\
        $A '[a-c]'|$A '[!a]'|$A '[^a]'|$A '[a'|$A '\\a'|-C $A 'D/[s-u]EXT'|-W $A '*/*'|-W $A '**t'|\
        -W $A 'd/*/'|-L $A dos.txt|$A a -d x|$A a -d x -x b|$A -x a -d x|$A -dx -dy|-dx $A -dy|-dx -dy $A|$A -d|\
        -d|-d -q $A|-P|--d x $A|$A -q|$A -xa|-x a $A|$A -x a -x b|- $A|-- $A|-- -t $A|-q- -q $A|\
        ../a|../b|-qqq ../b|..|-d '' $A|-vqqqq";
    let scripts = |mode| operands.split('|').map(move |it| format!("unzip {mode} {it}"));
    assert_same(["", "-t"].into_iter().flat_map(scripts));
}

#[test]
#[ignore = "needs unzip"]
fn options_from_the_environment() {
    let variables =
        ["UNZIP=-qq", "UNZIPOPT=-t", "UNZIP=' ' UNZIPOPT=-j", "UNZIP='-d \"a b\"' UNZIPOPT=-t"];
    let scripts = |it| ["", "--q"].map(|options| format!("export {it}; unzip {options} $A"));
    assert_same(variables.into_iter().flat_map(scripts));
}

#[test]
#[ignore = "needs unzip"]
fn files_that_exist() {
    let setups = [
        "echo old > a; echo old > b",
        "echo old > a; touch -t 200001010000 a a~ a~1",
        "touch -t 202001011159.59 a; touch -t 202001011159.58 b",
        "ln -s nowhere a; ln -s . b; touch l",
        "mkdir a; touch d",
        "mkdir -p real; ln -s real d",
        "ln -s nowhere d",
    ];
    let options = ["", "-o", "-n", "-u", "-uo", "-fo", "-B", "-Bo", "-Bn", "-oq", "-fo -d ."];
    let scripts = |setup| options.map(|options| format!("{setup}; unzip {options} $A"));
    assert_same(setups.into_iter().flat_map(scripts));
}

#[test]
#[ignore = "needs unzip"]
fn answers_without_a_terminal() {
    let answers = "y,n|n,Y|A|N|r,new,r,,x/y|r,b,y,y|r|a|x,,yes please do it now,y|r,../up";
    let script = |it: &str| format!("touch a b; printf '{}\\n' | unzip $A", it.replace(',', "\\n"));
    assert_same(answers.split('|').map(script));
}

#[test]
#[ignore = "needs unzip, zip and setsid"]
fn passwords_without_a_terminal() {
    let setup = "echo 1 > a; echo 2 > b; zip -qm -P secret all.zip a b; cp all.zip some.zip; \
        echo 3 > c; zip -qm some.zip c; mv *.zip ..";
    let scene = Scene::of(&[]);
    scene.succeed(setup);
    let options =
        ["", "-q", "-t", "-Psecret", "-Psecret -t", "-Pwrong", "-Pwrong -t", "-Pwrong -p"];
    let scripts = options.map(|it| format!("touch a; setsid -w $PROGRAM {it} $A"));
    let mut comparison = Comparison::default();
    for name in ["../all.zip", "../some.zip"] {
        // One wrong password in 256 passes the first check, and then both programs fail alike.
        let is_lucky = scene.run(&format!("unzip -Pwrong -t {name}")).status == Some(2);
        comparison.of(
            name,
            &fs::read(scene.path(name)).unwrap(),
            &scripts[..if is_lucky { 5 } else { scripts.len() }],
        );
    }
    comparison.assert_none();
}

#[test]
#[ignore = "needs unzip"]
fn several_archives_and_none() {
    // Both programs must see one folder, since its order is the system's.
    let shared = Scene::of(&[]);
    let files = [("ok1.zip", sample()), ("ok2.zip", sample()), (".ok.zip", sample())];
    let others = [("none.zip", archive(&[])), ("junk", b"junk".into()), ("odd", b"junk".into())];
    for (name, bytes) in files.into_iter().chain(others) {
        fs::write(shared.path(name), bytes).unwrap();
    }
    shared.succeed("mkdir dir; cp ok1.zip odd.ZIP; cp junk exe; chmod +x exe; cp junk bad.ZIP");
    let names = ["*", "ok*", "ok1*", "n*", "j*", "d*", "zz*", "odd", "exe", "dir", "junk", "bad"];
    let folder = shared.path("");
    let scripts = |options| names.map(|it| format!("unzip {options} '{}{it}'", folder.display()));
    assert_same(["-o", "-t", "-tqq", "-p", "-z", "-Tq"].into_iter().flat_map(scripts));
}

#[test]
#[ignore = "needs unzip"]
fn the_archive_gets_its_newest_time() {
    assert_same(["", "a", "d/", "q"].map(|it| format!("cp $A b.zip; unzip -T b.zip {it}")));
}
