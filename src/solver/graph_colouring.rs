//! Greedy graph colouring, so that elements of one colour can be processed in parallel.

use crate::error::{Error, Result};

/// A colour for each set of vertices, which no other set that shares a vertex has. Only the first
/// `written` of a set's vertices are written by it; the rest are only read.
pub(crate) fn colours<'a>(vertex_count: usize, sets: impl Iterator<Item = (&'a [u32], usize)>) -> Result<Vec<u32>> {
    let mut taken = vec![0_u64; vertex_count];
    let colour = |(vertices, written): (&[u32], usize)| {
        let colour = vertices.iter().fold(0, |all, &vertex| all | taken[vertex as usize]).trailing_ones();
        let bit = 1_u64.checked_shl(colour).ok_or_else(|| {
            Error::TooLarge(
                "some vertex has too many faces round it for this method; remesh the cloth, or use the default solver"
                    .into(),
            )
        })?;
        vertices[..written].iter().for_each(|&vertex| taken[vertex as usize] |= bit);
        Ok(colour)
    };
    sets.map(colour).collect()
}
