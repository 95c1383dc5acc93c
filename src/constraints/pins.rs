//! Uploads the frames of pins.

use crate::compute::layout::PinFrame;
use crate::compute::{BufferId, Buffers};
use crate::objects::{Objects, Pin};

pub(crate) fn upload_frames(encoder: &mut wgpu::CommandEncoder, objects: &Objects, buffers: &mut Buffers) {
    let frames: Vec<_> = objects.pins.slots().map(|pin| pin.map_or_else(PinFrame::default, Pin::record)).collect();
    buffers.replace(encoder, BufferId::PinFrames, &frames);
}
