//! Images that real linkers write.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use super::peers::pdb_path;
use crate::support::{assert_includes, facts, run};

const SOURCE: &str = "
    .globl start, __delayLoadHelper2
    start: __delayLoadHelper2: call *__imp_Named(%rip); call *__imp_Numbered(%rip); ret
    .data
    .quad start, start
";

fn sources() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("a.s", SOURCE),
        ("a.def", "EXPORTS\nstart @3\nAway = other.Named @5\n"),
        ("other.def", "LIBRARY other.dll\nEXPORTS\nNamed\nNumbered @9 NONAME\n"),
        ("a.rc", "1 RCDATA {\"one\"}\nTWO RCDATA {\"two\"}\n"),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    run(folder.path(), "x86_64-w64-mingw32-as a.s -o a.o");
    folder
}

fn assert_reads(folder: &TempDir, imports: &str, relocations: u32, resources: u32) {
    let bytes = fs::read(folder.path().join("a.dll")).unwrap();
    let expected = json!({
        "bits": 64, "machine": 0x8664, "relocations": relocations, "resources": resources,
        imports: [{"library": "other.dll", "symbols": ["Named", 9]}],
        "exports": [{"name": "start", "forward": null}, {"name": "Away", "forward": "other.Named"}],
    });
    assert_includes(&facts("pe", &bytes), &expected, "facts");
    assert!(pdb_path(&ipg_grammars::pe::parse(&bytes).unwrap()).unwrap().ends_with(b"a.pdb"));
}

#[test]
#[ignore = "needs binutils-mingw-w64-x86-64"]
fn gnu_ld_output_is_read() {
    let folder = sources();
    run(folder.path(), "x86_64-w64-mingw32-dlltool -d other.def -l other.a");
    run(folder.path(), "x86_64-w64-mingw32-windres --preprocessor=cat a.rc r.o");
    for options in ["", "-s --section-alignment=32 --file-alignment=32 --subsystem=10"] {
        let command =
            "x86_64-w64-mingw32-ld -shared -e start --pdb=a.pdb a.o r.o a.def other.a -o a.dll";
        run(folder.path(), &format!("{command} {options}"));
        assert_reads(&folder, "imports", 2, 2);
    }
}

#[test]
#[ignore = "needs binutils-mingw-w64-x86-64, llvm-15 and lld-15"]
fn lld_output_with_delay_imports_is_read() {
    let folder = sources();
    run(folder.path(), "llvm-dlltool-15 -m i386:x86-64 -d other.def -l other.lib");
    let options = "/dll /entry:start /def:a.def /debug /delayload:other.dll /out:a.dll";
    run(folder.path(), &format!("lld-link-15 {options} a.o other.lib"));
    assert_reads(&folder, "delay_imports", 4, 0);
}
