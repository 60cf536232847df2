use std::fs;

use compat_tests::corpus_files;
use ipg_grammars::gif::{self as grammar, Block};
use serde_json::json;

use crate::support::{assert_includes, assert_survives_damage, error, facts, run};

const SCREEN: &[u8] = b"GIF89a\x02\0\x01\0\0\0\0";
/// Two pixels with the indexes 0 and 1.
const IMAGE: &[u8] = b",\0\0\0\0\x02\0\x01\0\0\x02\x02\x44\x0a\0";

/// An animation whose noise fills the LZW table and many sub-blocks.
fn animation(side: u16) -> (Vec<u8>, Vec<u8>) {
    let mut random = fastrand::Rng::with_seed(1);
    let pixels: Vec<u8> = (0..usize::from(side).pow(2)).map(|_| random.u8(..4)).collect();
    let mut encoder = gif::Encoder::new(Vec::new(), side, side, &[7; 12]).unwrap();
    encoder.set_repeat(gif::Repeat::Finite(3)).unwrap();
    for (delay, palette) in [(5, None), (9, Some((0..12).collect()))] {
        let buffer = pixels.as_slice().into();
        let frame =
            gif::Frame { width: side, height: side, delay, palette, buffer, ..<_>::default() };
        encoder.write_frame(&frame).unwrap();
    }
    (encoder.into_inner().unwrap(), pixels)
}

pub fn sample() -> Vec<u8> {
    animation(4).0
}

#[test]
fn an_animation_gives_its_frames_and_pixels() {
    let (bytes, pixels) = animation(300);
    let frames =
        [5, 9].map(|delay| json!({"delay": delay, "pixels_crc32": crc32fast::hash(&pixels)}));
    let expected = json!({"version": "89a", "width": 300, "loop_count": 3, "frames": frames});
    assert_includes(&facts("gif", &bytes), &expected, "facts");
    assert_agrees_with_peer(&bytes, "animation");
}

#[test]
fn what_encoders_leave_out_or_add_is_accepted() {
    let frame = json!({"width": 2, "delay": null, "pixels_crc32": crc32fast::hash(&[0, 1])});
    let cases: [(&[u8], &[u8]); 6] = [
        (b"", b""),
        (b"", b";bytes after the trailer"),
        (b"\0\0", b"\0;"),
        (b"!\x42\x03abc\0!\xfe\x02hi\0", b";"),
        (b"!\xf9\x02ab\0!\xff\x01x\0", b";"),
        (b"!\x01\x0c0123456789ab\x02hi\0", b";"),
    ];
    for (before, after) in cases {
        let bytes = [SCREEN, before, IMAGE, after].concat();
        assert_includes(&facts("gif", &bytes), &json!({"frames": [frame]}), "facts");
    }
    assert_eq!(facts("gif", SCREEN)["frames"], json!([]));
}

#[test]
fn pixels_are_cut_to_the_frame_and_never_padded() {
    for (width, pixels) in [(1, &[0][..]), (3, &[0, 1])] {
        let mut image = IMAGE.to_vec();
        image[5] = width;
        let facts = facts("gif", &[SCREEN, &image].concat());
        assert_eq!(facts["frames"][0]["pixels_crc32"], crc32fast::hash(pixels));
    }
}

#[test]
fn clear_codes_may_follow_one_another() {
    let image = [&IMAGE[..11], b"\x03\x24\x41\xa6\0"].concat();
    let facts = facts("gif", &[SCREEN, &image].concat());
    assert_eq!(facts["frames"][0]["pixels_crc32"], crc32fast::hash(&[0, 1]));
}

#[test]
fn damage_is_named() {
    assert!(error("gif", &[SCREEN, &IMAGE[..13]].concat()).contains("ends in the middle"));
    assert!(error("gif", b"GIF90a\0\0\0\0\0\0\0").contains("neither 87a nor 89a"));
    assert!(error("gif", &[SCREEN, &IMAGE[..12], b"\xff\xff\0"].concat()).contains("LZW"));
    assert_survives_damage("gif", &sample());
}

/// Compares what facts leave out: colour tables, disposal, transparency and compressed data.
fn assert_agrees_with_peer(bytes: &[u8], name: &str) {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    options.allow_unknown_blocks(true);
    let mut peer = options.read_info(bytes).unwrap();
    let rgb = |table: grammar::ColorTable<'_>| -> Vec<u8> {
        table.colors().flat_map(|it| [it.red(), it.green(), it.blue()]).collect()
    };
    let file = grammar::parse(bytes).unwrap();
    assert_eq!(file.global_color_table().map(rgb).as_deref(), peer.global_palette(), "{name}");
    let mut control = None;
    for block in file.blocks().unwrap() {
        match block.unwrap() {
            Block::GraphicControl(block) => control = Some(block),
            Block::Image(image) => {
                let (frame, ours) = (peer.read_next_frame().unwrap().unwrap(), image.descriptor());
                let place = (ours.left(), ours.top(), ours.width(), ours.height());
                assert_eq!(place, (frame.left, frame.top, frame.width, frame.height), "{name}");
                assert_eq!(image.local_color_table().map(rgb), frame.palette, "{name}");
                let data = grammar::SubBlocks::parse(image.pixels().input()).unwrap().blocks();
                let data =
                    [image.lzw_minimum_code_size()].into_iter().chain(data.flatten().copied());
                assert!(data.eq(frame.buffer.iter().copied()), "{name}");
                let Some(control) = control.take() else { continue };
                let index =
                    control.has_transparent_color().then(|| control.transparent_color_index());
                assert_eq!((index, control.delay()), (frame.transparent, frame.delay), "{name}");
                assert_eq!(control.disposal().0, frame.dispose as u8, "{name}");
            }
            _ => {}
        }
    }
    assert!(peer.read_next_frame().unwrap().is_none(), "{name}");
}

#[test]
#[ignore = "needs IPG_CORPUS"]
fn the_corpus_agrees_with_the_gif_crate() {
    // The crate refuses a file with no image, and an image with no colour table.
    for file in corpus_files("gif").iter().filter(|it| !it.ends_with("pygif-no-data.gif")) {
        assert_agrees_with_peer(&fs::read(file).unwrap(), &file.to_string_lossy());
    }
}

#[test]
#[ignore = "needs gifsicle"]
fn gifsicle_output_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let colors: Vec<u8> = (0..12).map(|value| value * 20).collect();
    let mut encoder = gif::Encoder::new(Vec::new(), 64, 64, &colors).unwrap();
    let pixels: Vec<u8> = (0..64 * 64_u32).map(|at| (at * at / 7 % 4) as u8).collect();
    encoder.write_frame(&gif::Frame::from_indexed_pixels(64, 64, pixels, None)).unwrap();
    fs::write(folder.path().join("in"), encoder.into_inner().unwrap()).unwrap();
    let cases = [
        ("--interlace in", json!({"frames": [{"interlaced": true}]})),
        (
            "--loopcount=7 --delay=12 --comment=hi in in",
            json!({"loop_count": 7, "frames": [{"delay": 12}, {"delay": 12}]}),
        ),
        ("--careful --crop=1,2+30x20 in", json!({"frames": [{"width": 30, "height": 20}]})),
        (
            "--logical-screen=99x99 --position=3,4 in",
            json!({"width": 99, "frames": [{"left": 3, "top": 4}]}),
        ),
    ];
    for (arguments, expected) in cases {
        run(folder.path(), &format!("gifsicle {arguments} -o out"));
        let bytes = fs::read(folder.path().join("out")).unwrap();
        assert_includes(&facts("gif", &bytes), &expected, arguments);
        assert_agrees_with_peer(&bytes, arguments);
    }
}
