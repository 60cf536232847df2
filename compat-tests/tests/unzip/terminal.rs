//! Questions, escapes and the progress bar, on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};

use compat_tests::writers::zip::Member;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

use crate::scene::{Scene, our_program};

/// A program that has a terminal to itself.
struct Session {
    child: Child,
    terminal: File,
    screen: Vec<u8>,
}

impl Session {
    fn start(scene: &Scene, program: &str, arguments: &str) -> Self {
        let terminal =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&terminal).and_then(|()| unlockpt(&terminal)).unwrap();
        tcsetwinsize(&terminal, Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 })
            .unwrap();
        let name = ptsname(&terminal, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let side = || rustix::fs::open(&*name, flags, Mode::empty()).unwrap();
        let mut command = Command::new("setsid");
        command
            .args(["-cw", "env", "--default-signal", "TERM=xterm", program])
            .args(arguments.split(' '));
        command.current_dir(scene.path("")).stdin(side()).stdout(side()).stderr(side());
        Self { child: command.spawn().unwrap(), terminal: terminal.into(), screen: Vec::new() }
    }

    fn ours(scene: &Scene, arguments: &str) -> Self {
        Self::start(scene, our_program().to_str().unwrap(), arguments)
    }

    fn wait_for(&mut self, text: &str) {
        let start = self.screen.len();
        while !self.screen[start..].ends_with(text.as_bytes()) {
            let mut byte = [0];
            let result = self.terminal.read_exact(&mut byte);
            assert!(result.is_ok(), "no {text:?} in {}", self.screen.escape_ascii());
            self.screen.extend(byte);
        }
    }

    fn answer(&mut self, question: &str, keys: &str) {
        self.wait_for(question);
        // UnZip turns the echo off only after it has asked for a password.
        while !question.contains("[r]") && self.echoes() {
            std::thread::yield_now();
        }
        self.terminal.write_all(keys.as_bytes()).unwrap();
    }

    fn echoes(&self) -> bool {
        tcgetattr(&self.terminal).unwrap().local_modes.contains(LocalModes::ECHO)
    }

    fn finish(&mut self) -> (Option<i32>, String) {
        // Reading fails once the program has closed its side.
        let _ = self.terminal.read_to_end(&mut self.screen);
        (self.child.wait().unwrap().code(), String::from_utf8_lossy(&self.screen).into())
    }
}

fn encrypted() -> Scene {
    let scene = Scene::of(&[]);
    // One wrong password in 256 passes the first check, so such an archive is made again.
    let make = "rm $A; echo 1 > a; echo 2 > b; zip -qm -P secret $A a b";
    let is_sound = || {
        ["wrong", ""]
            .iter()
            .all(|it| scene.run(&format!("unzip -t -P '{it}' $A")).status == Some(82))
    };
    while scene.succeed(make).is_empty() && !is_sound() {}
    scene
}

#[test]
#[ignore = "needs unzip, zip and setsid"]
fn dialogues_are_those_of_unzip() {
    let (first, again, replace) = ("password: ", "reenter: ", "[r]ename: ");
    let dialogues: [&[(&str, &str)]; 3] = [
        &[(first, "wrong\n"), (again, "secret\n"), (replace, "y\n")],
        &[
            (first, "wrong\n"),
            (again, "wrong\n"),
            (again, "wrong\n"),
            (first, "secret\n"),
            (replace, "n\n"),
        ],
        &[(first, "\n")],
    ];
    for dialogue in dialogues {
        let [found, expected] = [our_program().to_str().unwrap(), "unzip"].map(|program| {
            let scene = encrypted();
            scene.succeed("echo old > b");
            let mut session = Session::start(&scene, program, "../a.zip");
            dialogue.iter().for_each(|(question, keys)| session.answer(question, keys));
            (session.finish(), scene.names(), scene.read("b"))
        });
        assert_eq!(found, expected);
    }
}

#[test]
#[ignore = "needs zip and setsid"]
fn an_interrupted_question_restores_the_echo() {
    let scene = encrypted();
    let mut session = Session::ours(&scene, "../a.zip");
    session.answer("password: ", "\x03");
    assert_eq!(session.finish().0, Some(80));
    assert!(session.echoes());
}

#[test]
#[ignore = "needs setsid"]
fn names_are_escaped_but_data_is_not() {
    let scene = Scene::of(&[Member::stored("a\u{9b}\x7f", "\x1b[1m")]);
    let (_, screen) = Session::ours(&scene, "-c ../a.zip").finish();
    assert!(screen.contains("a\\u{9b}^?") && screen.contains("\x1b[1m"), "{screen:?}");
}

#[test]
#[ignore = "needs setsid"]
fn only_slow_work_shows_a_bar() {
    let scene = Scene::of(&[Member::stored("a", "text")]);
    assert!(!Session::ours(&scene, "../a.zip").finish().1.contains('%'));
    for (arguments, has_bar) in [("../a.zip", true), ("-q ../a.zip", false)] {
        let mut session = Session::ours(&scene, arguments);
        session.wait_for("[r]ename: ");
        std::thread::sleep(std::time::Duration::from_millis(1100));
        session.terminal.write_all(b"y\n").unwrap();
        assert_eq!(session.finish().1.contains("100%"), has_bar);
    }
}
