//! A crate outside the workspace with a grammar of its own. `.ci/install` writes its manifest.

mod words {
    ipg_core::include_grammar!("words");
}

fn main() -> Result<(), ipg_core::Error> {
    let file = words::parse(b"\x03one\x05three")?;
    let words: Vec<_> = file.words().map(|word| String::from_utf8_lossy(word.text())).collect();
    println!("{}", words.join(" "));
    Ok(())
}
