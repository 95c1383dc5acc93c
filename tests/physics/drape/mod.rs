//! How cloth hangs: the same on any mesh and at any size, and as real fabrics do.

mod drape_meter;
mod meshes;
mod scale;
mod shear_locking;
mod wrinkling;

use glam::DVec3;
use toile::{FileSource, Scene};

use crate::support::irregular::obj_text;
use crate::support::quality::Run;
use meshes::Triangles;

/// A scene whose first cloth is `mesh`. `rest` goes on in that cloth's table.
fn scene_with(mesh: &Triangles, top_level: &str, rest: &str) -> Scene {
    let files = FileSource::empty().with_file("mesh.obj", obj_text(mesh));
    Scene::from_bytes("scene.toml", format!("{top_level}\n[[cloth]]\nmesh = 'mesh.obj'\n{rest}"), &files).unwrap()
}

/// The last frame's area, as a fraction of the first's.
fn area_kept(run: &Run) -> f64 {
    let area = |positions: &[DVec3]| -> f64 {
        let corners = run.mesh.triangles().iter().map(|triangle| triangle.map(|vertex| positions[vertex as usize]));
        corners.map(|[a, b, c]| (b - a).cross(c - a).length()).sum()
    };
    area(run.frames.last().unwrap()) / area(&run.frames[0])
}
