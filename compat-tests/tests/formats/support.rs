use std::path::Path;

use compat_tests::{ours, system};
use serde_json::Value;

/// The line that `ipg facts --content` prints for `bytes`.
pub fn line(format: &str, bytes: &[u8]) -> Value {
    let arguments = ["facts", "--content", "--format", format, "-"];
    let output = ours("ipg").args(arguments).write_stdin(bytes).output().unwrap();
    let line: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.success(), line["ok"] == true, "{line}");
    line
}

/// The facts of a sound file, which the interpreter must read too.
#[track_caller]
pub fn facts(format: &str, bytes: &[u8]) -> Value {
    let line = line(format, bytes);
    assert_eq!(line["ok"], true, "{line}");
    tree(format, bytes);
    line["facts"].clone()
}

/// Why a file has no facts.
#[track_caller]
pub fn error(format: &str, bytes: &[u8]) -> String {
    let line = line(format, bytes);
    line["error"].as_str().unwrap_or_else(|| panic!("no error in {line}")).to_owned()
}

/// The interpreter's tree of a sound file.
#[track_caller]
pub fn tree(format: &str, bytes: &[u8]) -> String {
    let run = ours("ipg").args(["parse", "--json", format, "-"]).write_stdin(bytes).assert();
    String::from_utf8(run.success().get_output().stdout.clone()).unwrap()
}

/// All that the interpreter says about a file that it rejects.
#[track_caller]
pub fn rejection(format: &str, bytes: &[u8]) -> String {
    let run =
        ours("ipg").args(["parse", "--json", format, "-"]).write_stdin(bytes).assert().code(1);
    let output = run.get_output();
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

/// Runs a command line, whose words spaces part, in `folder`.
#[track_caller]
pub fn run(folder: &Path, command: &str) {
    let mut words = command.split_whitespace();
    system(words.next().unwrap()).args(words).current_dir(folder).assert().success();
}

/// Asserts that `actual` has each key of `expected`, at any depth, with the same value.
#[track_caller]
pub fn assert_includes(actual: &Value, expected: &Value, path: &str) {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => {
            for (key, value) in expected {
                let found = actual.get(key).unwrap_or_else(|| panic!("{path}.{key} is missing"));
                assert_includes(found, value, &format!("{path}.{key}"));
            }
        }
        (Value::Array(actual), Value::Array(expected)) if actual.len() == expected.len() => {
            for (index, (actual, expected)) in actual.iter().zip(expected).enumerate() {
                assert_includes(actual, expected, &format!("{path}[{index}]"));
            }
        }
        _ => assert_eq!(actual, expected, "{path}"),
    }
}

/// Gives `ipg facts` every prefix of `bytes` and copies with one byte changed. Each must get a line.
pub fn assert_survives_damage(format: &str, bytes: &[u8]) {
    let folder = tempfile::tempdir().unwrap();
    let mut random = fastrand::Rng::with_seed(6);
    let prefixes = (0..bytes.len()).step_by(bytes.len().div_ceil(300)).map(|n| bytes[..n].to_vec());
    let changed = (0..700).map(|_| {
        let mut copy = bytes.to_vec();
        copy[random.usize(..bytes.len())] = [0, 0xff, b'9', random.u8(..)][random.usize(..4)];
        copy
    });
    let mut command = ours("ipg");
    command.args(["facts", "--content", "--format", format]).current_dir(&folder);
    let mut count = 0;
    for variant in prefixes.chain(changed) {
        std::fs::write(folder.path().join(count.to_string()), variant).unwrap();
        command.arg(count.to_string());
        count += 1;
    }
    let run = command.assert().code(1).stderr("");
    let lines = serde_json::Deserializer::from_slice(&run.get_output().stdout).into_iter::<Value>();
    assert_eq!(lines.map(Result::unwrap).count(), count);
}
