//! The table of a sealed cloth's closed pieces, which `shaders/forces/sealed_table.wgsl` describes.

use std::ops::Range;

use crate::compute::{Allocation, BufferId, Buffers, Counts};
use crate::error::{Error, Result};
use crate::mesh::{ClosedFace, ClothMesh};
use crate::objects::Cloth;
use crate::tuning::forces::FLAT_AIR_GAP;

/// An entry of the buffer `scratch`.
pub(crate) type Entry = [f32; 4];

/// The table keeps indices as f32.
const MAX_FANS: usize = 1 << f32::MANTISSA_DIGITS;

/// A run of triangles round a vertex that belong to one closed piece.
#[derive(Clone, Copy)]
struct Fan {
    /// None for a vertex that has no such triangle.
    face: Option<ClosedFace>,
    vertex: usize,
    first_corner: usize,
    corner_count: usize,
    next: usize,
}

/// Each vertex's first fan, and then the further fans of the vertices at which pieces touch.
fn fans(mesh: &ClothMesh) -> Vec<Fan> {
    let (adjacency, faces) = (&mesh.rest().adjacency, &mesh.closed_pieces().faces);
    let empty = |vertex| Fan { face: None, vertex, first_corner: 0, corner_count: 0, next: 0 };
    let mut fans: Vec<_> = (0..mesh.rest().positions.len()).map(empty).collect();
    for vertex in 0..fans.len() {
        let mut last = vertex;
        for (corner, spoke) in adjacency.spokes[adjacency.spoke_range(vertex)].iter().enumerate() {
            let Some(face) = spoke.edge.and_then(|edge| faces[edge as usize / 3]) else { continue };
            let started = Fan { face: Some(face), first_corner: corner, corner_count: 1, ..empty(vertex) };
            let (own, count) = (fans[last], fans.len());
            if own.face.is_none() {
                fans[last] = started;
            } else if own.face == Some(face) && own.first_corner + own.corner_count == corner {
                fans[last].corner_count += 1;
            } else {
                (fans[last].next, last) = (count, count);
                fans.push(started);
            }
        }
    }
    fans
}

fn entry(numbers: [usize; 3]) -> Entry {
    [numbers[0] as f32, numbers[1] as f32, numbers[2] as f32, 0.0]
}

/// The whole table, with no air sealed in yet.
fn table(mesh: &ClothMesh) -> Vec<Entry> {
    let (fans, areas) = (fans(mesh), &mesh.closed_pieces().areas);
    let mut by_piece = vec![Vec::new(); areas.len()];
    for (index, fan) in fans.iter().enumerate() {
        let Some(face) = fan.face else { continue };
        let count = face.outwards * fan.corner_count as f32;
        by_piece[face.piece as usize].push([index as f32, fan.first_corner as f32, count, 0.0]);
    }
    let (mut pieces, mut chunks, mut order) = (Vec::new(), Vec::new(), Vec::new());
    for (piece, (entries, area)) in by_piece.iter().zip(areas).enumerate() {
        let first_chunk = chunks.len();
        // A chunk's sum then takes as long as the sum of the chunks.
        for chunk in entries.chunks(entries.len().isqrt().max(1)) {
            chunks.push(entry([order.len(), order.len() + chunk.len(), piece]));
            order.extend_from_slice(chunk);
        }
        pieces.push([first_chunk as f32, chunks.len() as f32, (FLAT_AIR_GAP * area.powf(1.5) / 2.0) as f32, 0.0]);
    }
    order.resize(fans.len(), Entry::default());
    let link = |fan: &Fan| [fan.face.map_or(-1.0, |face| face.piece as f32), fan.next as f32, fan.vertex as f32, 0.0];
    let zeros = |count| vec![Entry::default(); count];
    let [piece_count, chunk_count] = [pieces.len(), chunks.len()];
    let header = vec![entry([piece_count, chunk_count, fans.len()])];
    let links = fans.iter().map(link).collect();
    [
        header,
        zeros(piece_count),
        pieces,
        zeros(piece_count),
        chunks,
        zeros(chunk_count),
        links,
        order,
        zeros(fans.len()),
    ]
    .concat()
}

/// Takes tiles for the table of a mesh.
pub(crate) fn allocate(mesh: &ClothMesh, buffers: &mut Buffers) -> Result<Allocation> {
    if fans(mesh).len() > MAX_FANS {
        return Err(Error::TooLarge(
            "this cloth's closed pieces touch at too many vertices to be sealed; part them".into(),
        ));
    }
    let tiles = (size_of_val(&table(mesh)[..]) as u64).div_ceil(BufferId::Scratch.bytes(&(0..1)).end) as u32;
    buffers.allocate(&Counts { tiles, ..Counts::outputs(0) })
}

/// Writes a cloth's table, if it has one. The air that it has at the next substep is then sealed in.
pub(crate) fn upload(encoder: &mut wgpu::CommandEncoder, cloth: &Cloth, buffers: &mut Buffers) {
    if let Some(allocation) = &cloth.sealed_table {
        buffers.write(encoder, BufferId::Scratch, allocation.tiles.start, &table(&cloth.welded_mesh));
    }
}

/// The bytes of `scratch` that hold the states of the cloth's pieces. An [`Entry`] starts with the sealed volume.
pub(crate) fn state_bytes(cloth: &Cloth) -> Range<u64> {
    let Some(allocation) = &cloth.sealed_table else { return 0..0 };
    let start = BufferId::Scratch.bytes(&allocation.tiles).start + size_of::<Entry>() as u64;
    start..start + (cloth.welded_mesh.closed_pieces().areas.len() * size_of::<Entry>()) as u64
}
