//! Fresh archives from the programs that people make them with.

use std::fs;
use std::path::{Path, PathBuf};

use crate::system;

/// Every encrypted archive has this password.
pub const PASSWORD: &str = "secret";

const PYTHON: &str = "
import sys, pathlib, zipfile
with zipfile.ZipFile(sys.stdout.buffer, 'w', int(sys.argv[1])) as archive:
    archive.comment = b'A comment'
    for path in sorted(pathlib.Path('tree').rglob('*')):
        archive.write(path)
    with archive.open('wide', 'w', force_zip64=True) as member:
        member.write(b'zip64')
";

/// Each archive's name, and the shell command that writes it to `$OUT`. A pipe keeps the writer from
/// seeking, so that it uses data descriptors.
const RECIPES: [(&str, &str); 25] = [
    ("zip", "zip -qry $OUT tree"),
    ("zip-stored", "zip -qr0 $OUT tree"),
    ("zip-bzip2", "zip -qr -Z bzip2 $OUT tree"),
    ("zip-zip64", "zip -qr -fz $OUT tree"),
    ("zip-piped", "zip -qr - tree | cat > $OUT"),
    ("zip-piped-stored", "zip -qr0 - tree | cat > $OUT"),
    ("zip-filter", "cat tree/text.txt | zip -q | cat > $OUT"),
    ("zip-encrypted", "zip -qr -P $PASSWORD $OUT tree"),
    ("zip-encrypted-piped", "zip -qr -P $PASSWORD - tree | cat > $OUT"),
    (
        "zip-stub",
        "zip -q $OUT tree/*.txt && cat /bin/sh $OUT > stub && zip -qA stub && mv stub $OUT",
    ),
    ("7z", "7z a $OUT tree"),
    ("7z-deflate64", "7z a -mm=deflate64 $OUT tree"),
    ("7z-lzma", "7z a -mm=lzma $OUT tree"),
    ("7z-ppmd", "7z a -mm=ppmd $OUT tree"),
    ("7z-aes", "7z a -mem=aes256 -p$PASSWORD $OUT tree"),
    ("bsdtar", "bsdtar -a -cf $OUT -C tree ."),
    ("bsdtar-piped", "bsdtar --format zip -cf - tree | cat > $OUT"),
    ("bsdtar-stored", "bsdtar -a --options compression=store -cf $OUT tree"),
    ("bsdtar-zip64", "bsdtar -a --options zip64 -cf $OUT tree"),
    ("bsdtar-aes", "bsdtar -a --options encryption=aes128 --passphrase $PASSWORD -cf $OUT tree"),
    ("jar", "jar cf $OUT tree"),
    ("jar-stored", "jar cf0 $OUT tree"),
    ("python", "python3 -c \"$PYTHON\" 8 > $OUT"),
    ("python-piped", "python3 -c \"$PYTHON\" 0 | cat > $OUT"),
    ("python-lzma", "python3 -c \"$PYTHON\" 14 | cat > $OUT"),
];

/// Makes a small tree in `folder`, and archives it with zip, 7-Zip, bsdtar, jar and Python.
pub fn write_all(folder: &Path) -> Vec<PathBuf> {
    let tree = folder.join("tree");
    fs::create_dir_all(tree.join("sub/empty")).expect("a writable folder");
    let mut random = fastrand::Rng::with_seed(1);
    let inner = [super::zip::Member::deflated("inner", "nested").streamed()];
    for (name, content) in [
        ("text.txt", "A line of text.\n".repeat(500).into_bytes()),
        ("empty", Vec::new()),
        ("sub/noise.bin", (0..5000).map(|_| random.u8(..)).collect()),
        ("sub/with space", b"short".to_vec()),
        ("sub/zz.zip", super::zip::archive(&inner)),
    ] {
        fs::write(tree.join(name), content).expect("a writable folder");
    }
    // An old time can be told from that of the extraction.
    system("sh")
        .args(["-c", "find tree -exec touch -t 202106151234.57 {} +"])
        .current_dir(folder)
        .unwrap();
    let write = |(name, recipe): (&str, &str)| {
        let path = folder.join(name).with_extension("zip");
        let mut shell = system("bash");
        shell.env("OUT", path.file_name().expect("a name")).current_dir(folder);
        shell.envs([("PASSWORD", PASSWORD), ("PYTHON", PYTHON)]);
        shell.args(["-o", "pipefail", "-c", recipe]).assert().success();
        path
    };
    RECIPES.map(write).into()
}
