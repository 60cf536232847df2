//! Programs that call `unzip`, `zipinfo` or `readelf` do the same with our links first on `PATH`.

use std::fs;
use std::os::unix::fs::symlink;

use compat_tests::writers::zip::{Member, archive};
use compat_tests::{ours, system};

const LINKS: [(&str, &str); 4] = [
    ("unzip", "ipg-unzip"),
    ("zipinfo", "ipg-unzip"),
    ("funzip", "ipg-unzip"),
    ("readelf", "ipg-readelf"),
];

/// What `script` prints in a fresh folder with `a.zip`.
fn run(script: &str, with_links: bool) -> String {
    let folder = tempfile::tempdir().unwrap();
    let members = [
        Member::deflated("docs/read me.txt", "first line\n"),
        Member::stored("run[1].sh", "second line\n")
            .central(|it| it.external_attributes = 0o100_755 << 16),
    ];
    fs::write(folder.path().join("a.zip"), archive(&members)).unwrap();
    let links = folder.path().join("links");
    fs::create_dir(&links).unwrap();
    for (link, program) in LINKS.iter().filter(|_| with_links) {
        symlink(ours(program).get_program(), links.join(link)).unwrap();
    }
    let mut shell = system("bash");
    shell.env("PATH", format!("{}:{}", links.display(), std::env::var("PATH").unwrap()));
    shell.env("HOME", folder.path()).env("LC_ALL", "C.UTF-8").current_dir(&folder);
    // glibc's loader logs the name of each program that starts.
    shell.env("LD_DEBUG", "files").env("LD_DEBUG_OUTPUT", links.join("log"));
    let run = shell.args(["-e", "-c", script]).assert().success();
    let logs = links.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut logs = logs.filter(|path| !path.is_symlink()).map(|log| fs::read(log).unwrap());
    // Ours need libgcc_s, and the system's tools do not.
    let shows_ours = |log: Vec<u8>| {
        String::from_utf8_lossy(&log).lines().any(|line| {
            line.contains("libgcc_s") && LINKS.iter().any(|(link, _)| line.contains(link))
        })
    };
    assert_eq!(logs.any(shows_ours), with_links, "the caller ran the wrong tool");
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

fn assert_unchanged(script: &str, expected: &[&str]) {
    let output = run(script, true);
    assert!(expected.iter().all(|text| output.contains(text)), "{output}");
    assert_eq!(output, run(script, false));
}

/// Ansible compares zipinfo's listing with the files, to learn whether it must extract again.
#[test]
#[ignore = "needs unzip and ansible-core"]
fn ansible_unarchives_once_and_then_finds_no_change() {
    let script = r#"mkdir to
        task='{unarchive: {src: a.zip, dest: "{{ playbook_dir }}/to"}}'
        echo "[{hosts: all, gather_facts: no, tasks: [$task, $task]}]" > play.yml
        ansible-playbook -c local -i localhost, -e ansible_python_interpreter=/usr/bin/python3 play.yml
        find to -type f -printf '%p %m %s %T@\n' | sort"#;
    assert_unchanged(script, &["ok=2    changed=1", "to/run[1].sh 755 12"]);
}

#[test]
#[ignore = "needs unzip and less"]
fn lesspipe_lists_an_archive() {
    assert_unchanged("LESSOPEN='| lesspipe %s' less a.zip", &["Defl:N", "docs/read me.txt"]);
}

#[test]
#[ignore = "needs unzip and vim"]
fn vim_browses_an_archive_and_opens_its_members() {
    let script = r#"vim -Nes -i NONE -u NONE -c 'runtime plugin/zipPlugin.vim' \
            -c 'edit a.zip | 4,$write listing' \
            -c 'edit zipfile://a.zip::docs/read\ me.txt | write! first' \
            -c 'edit zipfile://a.zip::run\[1\].sh | write! second' -c 'qall!' || true
        cat listing first second"#;
    assert_unchanged(script, &["docs/read me.txt", "first line", "second line"]);
}

#[test]
#[ignore = "needs readelf, gcc and hardening-check (devscripts)"]
fn hardening_check_tells_a_hardened_program_from_a_plain_one() {
    let script = r#"echo 'int main(int n, char **a) { char b[9]; __builtin_strcpy(b, *a); return *b; }' > a.c
        gcc a.c -o hard -O2 -D_FORTIFY_SOURCE=2 -fstack-protector-all -fPIE -pie -Wl,-z,relro,-z,now
        gcc a.c -o plain -fno-stack-protector -no-pie -Wl,-z,norelro
        hardening-check --verbose hard plain || echo "status $?""#;
    assert_unchanged(script, &["Immediate binding: yes", "Stack protected: no", "status 1"]);
}
