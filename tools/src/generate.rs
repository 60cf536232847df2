//! Man pages and shell completions, which each program writes for `--generate KIND`.

use clap::Command;
use clap_complete::Shell;

/// The man page of `command` if `kind` is `man`, or else its completions for the shell `kind`.
pub fn generate(mut command: Command, kind: &str) -> Result<Vec<u8>, String> {
    let mut text = Vec::new();
    if kind == "man" {
        clap_mangen::Man::new(command).render(&mut text).map_err(|error| error.to_string())?;
    } else {
        let unknown = |_| format!("cannot generate {kind:?}; try man, bash, zsh or fish");
        let shell: Shell = kind.parse().map_err(unknown)?;
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut text);
    }
    Ok(text)
}
