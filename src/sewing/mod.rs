//! Sewing: a garment starts as open panels, whose seams are drawn shut with contact on, and then welded.

mod lists;
mod weld;

pub(crate) use lists::upload;
pub(crate) use weld::weld;
