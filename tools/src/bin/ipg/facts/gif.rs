use ipg_grammars::gif::{self, Block};

use super::checksum::Checksum;
use super::writer::{Object, Result};
use crate::escape::text;

pub fn write(facts: &mut Object<'_>, input: &[u8], content: bool) -> Result {
    let gif = gif::parse(input)?;
    facts.field("version", text(gif.version()))?;
    facts.field("width", gif.screen().width())?;
    facts.field("height", gif.screen().height())?;
    let loop_count = gif.blocks()?.flatten().find_map(|block| match block {
        Block::Application(extension) => extension.loop_count(),
        _ => None,
    });
    facts.field("loop_count", loop_count)?;
    facts.list("frames", |frames| {
        let mut delay = None;
        for block in gif.blocks()? {
            match block? {
                Block::GraphicControl(control) => delay = Some(control.delay()),
                Block::Image(image) => frames.object(|frame| {
                    let descriptor = image.descriptor();
                    frame.field("left", descriptor.left())?;
                    frame.field("top", descriptor.top())?;
                    frame.field("width", descriptor.width())?;
                    frame.field("height", descriptor.height())?;
                    frame.field("interlaced", descriptor.interlaced())?;
                    frame.field("delay", delay.take())?;
                    if content {
                        let mut pixels = Checksum::default();
                        image.pixels().write_to(&mut pixels)?;
                        frame.field("pixels_crc32", pixels.crc32())?;
                    }
                    Ok(())
                })?,
                _ => {}
            }
        }
        Ok(())
    })
}
