//! Man pages and shell completions, which each program writes for `--generate KIND`.

use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

/// The man page of `command` if `kind` is `man`, or else its completions for the shell `kind`.
pub fn generate(mut command: Command, kind: &str) -> Result<Vec<u8>, String> {
    let mut text = Vec::new();
    if kind == "man" {
        write_manual(command, &mut text).map_err(|error| error.to_string())?;
    } else {
        let unknown = |_| format!("cannot generate {kind:?}; try man, bash, zsh or fish");
        let shell: Shell = kind.parse().map_err(unknown)?;
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut text);
    }
    Ok(text)
}

/// One page, with a section for each subcommand in place of a page of its own.
fn write_manual(command: Command, page: &mut Vec<u8>) -> io::Result<()> {
    if !command.has_subcommands() {
        return Man::new(command).render(page);
    }
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let program = Man::new(command.clone());
    program.render_title(page)?;
    program.render_name_section(page)?;
    program.render_synopsis_section(page)?;
    program.render_description_section(page)?;
    program.render_options_section(page)?;
    for subcommand in command.get_subcommands().filter(|it| !it.is_hide_set()) {
        let (manual, mut part) = (Man::new(subcommand.clone()), Vec::new());
        manual.render_synopsis_section(&mut part)?;
        manual.render_description_section(&mut part)?;
        manual.render_options_section(&mut part)?;
        let title = subcommand.get_bin_name().unwrap_or_default().to_uppercase();
        writeln!(page, ".SH \"{title}\"")?;
        page.extend(String::from_utf8_lossy(&part).replace("\n.SH ", "\n.SS ").bytes());
    }
    program.render_extra_section(page)
}
