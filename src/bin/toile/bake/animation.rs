//! Encodes a GIF. One palette keeps it from flickering, and frames hold only the pixels that changed.

use std::fs::File;
use std::io::{BufWriter, Write};

use color_quant::NeuQuant;

use super::{Destination, Staged};
use crate::failure::Outcome;

const UNCHANGED: u8 = 255;

pub struct Animation {
    encoder: gif::Encoder<BufWriter<File>>,
    staged: Staged,
    size: [u16; 2],
    palette: NeuQuant,
    shown: Vec<u8>,
    centiseconds: u64,
}

impl Animation {
    /// The palette is learnt from `samples`, which are RGBA pixels.
    pub fn new(destination: &Destination, size: [u32; 2], samples: &[u8]) -> Outcome<Self> {
        let (file, staged) = destination.create(0)?;
        let palette = NeuQuant::new(10, UNCHANGED.into(), samples);
        let colours = [palette.color_map_rgb(), vec![0; 3]].concat();
        let [width, height] = size.map(|side| side as u16);
        let mut encoder = staged.blame(gif::Encoder::new(file, width, height, &colours))?;
        staged.blame(encoder.set_repeat(gif::Repeat::Infinite))?;
        let shown = vec![UNCHANGED; (size[0] * size[1]) as usize];
        Ok(Self { encoder, staged, size: [width, height], palette, shown, centiseconds: 0 })
    }

    /// Adds a picture that shows until `end` seconds. Delays are rounded so that their sum stays true.
    pub fn add(&mut self, rgba: &[u8], end: f64) -> Outcome {
        let changes = rgba.chunks_exact(4).zip(&mut self.shown).map(|(pixel, shown)| {
            let index = self.palette.index_of(pixel) as u8;
            if std::mem::replace(shown, index) == index { UNCHANGED } else { index }
        });
        let mut frame =
            gif::Frame::from_indexed_pixels(self.size[0], self.size[1], changes.collect::<Vec<_>>(), Some(UNCHANGED));
        frame.dispose = gif::DisposalMethod::Keep;
        frame.delay = ((100.0 * end).round() as u64).saturating_sub(self.centiseconds).clamp(2, u16::MAX.into()) as u16;
        self.centiseconds += u64::from(frame.delay);
        self.staged.blame(self.encoder.write_frame(&frame))
    }

    pub fn finish(self) -> Outcome<Staged> {
        let mut file = self.staged.blame(self.encoder.into_inner())?;
        self.staged.blame(file.flush())?;
        Ok(self.staged)
    }
}
