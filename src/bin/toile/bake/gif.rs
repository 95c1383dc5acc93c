//! Encodes a GIF. One global palette prevents flicker, and each frame holds only the pixels that changed.

use std::fs::File;
use std::io::{BufWriter, Write};

use color_quant::NeuQuant;

use crate::destination::{Destination, StagedFile};
use crate::failure::Outcome;

/// The palette index of a pixel that keeps its colour from the previous frame.
const TRANSPARENT: u8 = 255;

pub struct GifWriter {
    encoder: gif::Encoder<BufWriter<File>>,
    staged: StagedFile,
    size: [u16; 2],
    palette: NeuQuant,
    /// Each pixel's palette index after the last frame.
    previous: Vec<u8>,
    /// The sum of the delays so far.
    centiseconds: u64,
}

impl GifWriter {
    /// The palette is quantised from `samples`, which are RGBA pixels.
    pub fn new(destination: &Destination, size: [u32; 2], samples: &[u8]) -> Outcome<Self> {
        let (file, staged) = destination.create(0)?;
        let palette = NeuQuant::new(10, TRANSPARENT.into(), samples);
        let colours = [palette.color_map_rgb(), vec![0; 3]].concat();
        let [width, height] = size.map(|side| side as u16);
        let mut encoder = staged.check(gif::Encoder::new(file, width, height, &colours))?;
        staged.check(encoder.set_repeat(gif::Repeat::Infinite))?;
        let previous = vec![TRANSPARENT; (size[0] * size[1]) as usize];
        Ok(Self { encoder, staged, size: [width, height], palette, previous, centiseconds: 0 })
    }

    /// Adds a frame that shows until `end` seconds. Delays are rounded so that the error does not accumulate.
    pub fn add(&mut self, rgba: &[u8], end: f64) -> Outcome {
        let changes = rgba.chunks_exact(4).zip(&mut self.previous).map(|(pixel, previous)| {
            let index = self.palette.index_of(pixel) as u8;
            if std::mem::replace(previous, index) == index { TRANSPARENT } else { index }
        });
        let mut frame =
            gif::Frame::from_indexed_pixels(self.size[0], self.size[1], changes.collect::<Vec<_>>(), Some(TRANSPARENT));
        frame.dispose = gif::DisposalMethod::Keep;
        frame.delay = ((100.0 * end).round() as u64).saturating_sub(self.centiseconds).clamp(2, u16::MAX.into()) as u16;
        self.centiseconds += u64::from(frame.delay);
        self.staged.check(self.encoder.write_frame(&frame))
    }

    pub fn finish(self) -> Outcome<StagedFile> {
        let mut file = self.staged.check(self.encoder.into_inner())?;
        self.staged.check(file.flush())?;
        Ok(self.staged)
    }
}
