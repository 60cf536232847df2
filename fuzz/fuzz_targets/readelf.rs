//! All that `ipg-readelf` reads and prints.
#![no_main]
#![allow(dead_code)]

mod common;

include!(concat!(env!("OUT_DIR"), "/ipg-readelf.rs"));

const COMMAND_LINES: [&str; 3] =
    ["-a -C -L", "-a -D -t -W -c --lto-syms", "-z -x 1 -p 2 -R 1 -R 3 -x .debug_str -p .comment"];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // The members of a thin archive are other files of the machine.
    if input.starts_with(b"!<thin>") {
        return;
    }
    let file = common::file_of(input);
    for line in COMMAND_LINES {
        let mut out = Console::new();
        let arguments = line.split(' ').map(Into::into).chain([file.path().into()]);
        let Request::Show(options) = options::parse(arguments, &mut out) else {
            panic!("{line} is refused");
        };
        out.style = options.name_style();
        show(file.path(), &options, &mut out);
    }
});
