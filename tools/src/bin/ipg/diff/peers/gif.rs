//! GIF by the crate gif.

use gif::{DecodeOptions, Decoder, Repeat};
use serde_json::json;

use super::Outcome;

pub fn facts(input: &[u8], content: bool) -> Outcome {
    let mut options = DecodeOptions::new();
    options.skip_frame_decoding(!content);
    let mut decoder = options.read_info(input)?;
    let mut frames = Vec::new();
    while let Some(frame) = decoder.next_frame_info()? {
        let mut facts = json!({
            "left": frame.left,
            "top": frame.top,
            "width": frame.width,
            "height": frame.height,
            "interlaced": frame.interlaced,
        });
        // It gives 0 for a frame that has no delay.
        if frame.delay != 0 {
            facts["delay"] = frame.delay.into();
        }
        let (width, height) = (frame.width, frame.height);
        if content && let Some(crc32) = pixels_crc32(&mut decoder, width, height)? {
            facts["pixels_crc32"] = crc32.into();
        }
        frames.push(facts);
    }
    let mut facts =
        json!({ "width": decoder.width(), "height": decoder.height(), "frames": frames });
    match decoder.repeat() {
        Repeat::Infinite => facts["loop_count"] = 0.into(),
        Repeat::Finite(0) => facts["loop_count"] = ().into(),
        Repeat::Finite(count) => facts["loop_count"] = count.into(),
    }
    Ok(facts)
}

/// `None` if the pixels end early: the crate does not say how many there were.
fn pixels_crc32(decoder: &mut Decoder<&[u8]>, width: u16, height: u16) -> Outcome<Option<u32>> {
    let mut crc32 = crc32fast::Hasher::new();
    let mut row = vec![0; width.into()];
    for _ in 0..if width == 0 { 0 } else { height } {
        if !decoder.fill_buffer(&mut row)? {
            return Ok(None);
        }
        crc32.update(&row);
    }
    Ok(Some(crc32.finalize()))
}
