//! The blocks of an animation, not decoded, and every object of the Bash manual.

use ipg_grammars::gif::Block;
use ipg_grammars::pdf::Document;

use crate::{Outcome, Workload, add, fetched, text};

pub const GIF: Workload = Workload {
    name: "GIF blocks",
    input: animation,
    contenders: &[("ipg", our_gif), ("gif", by_gif)],
};

pub const PDF: Workload = Workload {
    name: "PDF cross-references and objects",
    input: || fetched("bashref.pdf"),
    contenders: &[("ipg", our_pdf), ("lopdf", by_lopdf)],
};

fn animation() -> Vec<u8> {
    const SIDE: u16 = 64;
    let palette: Vec<u8> = (0..=u8::MAX).flat_map(|grey| [grey; 3]).collect();
    let mut encoder =
        gif::Encoder::new(Vec::new(), SIDE, SIDE, &palette).expect("a vector takes it");
    for number in 0..200 {
        let pixels =
            (0..u32::from(SIDE * SIDE)).map(|pixel| ((pixel * pixel / 7 + number) % 251) as u8);
        let frame = gif::Frame::from_indexed_pixels(SIDE, SIDE, pixels.collect::<Vec<_>>(), None);
        encoder
            .write_frame(&gif::Frame { delay: number as u16, ..frame })
            .expect("a vector takes it");
    }
    encoder.into_inner().expect("a vector takes it")
}

fn our_gif(input: &[u8]) -> Outcome {
    let (mut sum, mut delay) = (0, 0);
    for block in ipg_grammars::gif::parse(input)?.blocks()? {
        match block? {
            Block::GraphicControl(control) => delay = control.delay(),
            Block::Image(image) => add(
                &mut sum,
                [image.descriptor().width(), image.descriptor().height(), delay].map(u64::from),
            ),
            _ => {}
        }
    }
    Ok(sum)
}

fn by_gif(input: &[u8]) -> Outcome {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    let (mut decoder, mut sum) = (options.read_info(input)?, 0);
    while let Some(frame) = decoder.next_frame_info()? {
        add(&mut sum, [frame.width, frame.height, frame.delay].map(u64::from));
    }
    Ok(sum)
}

/// Each dictionary that has a `/Type` adds its object number and that name.
fn our_pdf(input: &[u8]) -> Outcome {
    let (document, mut sum) = (Document::open(input)?, 0);
    for &(number, _) in document.locations() {
        let dictionary = document.object(number)?.and_then(|object| object.as_dictionary());
        if let Some(kind) = dictionary.and_then(|dictionary| dictionary.get("Type")?.as_name()) {
            add(&mut sum, [number, text(&kind)]);
        }
    }
    Ok(sum)
}

fn by_lopdf(input: &[u8]) -> Outcome {
    let mut sum = 0;
    for (&(number, _), object) in &lopdf::Document::load_mem(input)?.objects {
        if let Ok(kind) = object.type_name() {
            add(&mut sum, [number.into(), text(kind)]);
        }
    }
    Ok(sum)
}
