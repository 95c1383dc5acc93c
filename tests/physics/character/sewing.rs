//! Patterns: panels close into the shape that geometry gives them, each of its own fabric.

use std::f64::consts::{PI, TAU};

use glam::DVec3;
use toile::Pattern;

use crate::support::quality::Run;
use crate::support::{assert_within, run, scene_from};

const TUBE: &str = "
    frames = 75
    gravity = [0, 0, 0]
    [[cloth]]
    pattern.edge_length = 0.03
    pattern.fabric = 'paper'
    pattern.seam = [{ sew = 'front.left', to = 'back.right' }, { sew = 'front.right', to = 'back.left' }]
    [[cloth.pattern.panel]]
    name = 'front'
    outline = [[-0.15, 0], { at = [0.15, 0], edge = 'left' }, { at = [0.15, 0.2], edge = 'top' }, { at = [-0.15, 0.2], edge = 'right' }]
    wrap = 0.14
    [[cloth.pattern.panel]]
    name = 'back'
    like = 'front'
    rotate = [0, 180, 0]";

/// Each edge's length in the last frame, over its length in the flat panel.
fn stretches(run: &Run) -> Vec<f64> {
    let (last, flat) = (&run.frames[run.frames.len() - 1], run.mesh.corner_texcoords().unwrap());
    let edges = run.mesh.triangles().iter().zip(flat).flat_map(|(triangle, flat)| {
        [(0, 1), (1, 2), (2, 0)].map(|(a, b)| {
            last[triangle[a] as usize].distance(last[triangle[b] as usize])
                / f64::from(glam::Vec2::from(flat[a]).distance(flat[b].into()))
        })
    });
    edges.collect()
}

#[test]
fn two_rectangles_close_into_a_tube_of_their_own_girth() {
    let run = run(&scene_from(TUBE, &[]));
    assert_eq!(run.mesh.repairs().welded_vertices, 2 * 8);
    assert!(stretches(&run).iter().all(|stretch| (stretch - 1.0).abs() < 0.01));
    let radii: Vec<_> = run.frames[75].iter().map(|position| position.x.hypot(position.z)).collect();
    assert_within(radii.iter().sum::<f64>() / radii.len() as f64, 0.6 / TAU, 0.03);
}

#[test]
fn elastic_draws_an_edge_in_to_its_rest_length() {
    let band = "cloth.0.pattern.panel.0.bands=[{edge='top',width=0.1,rest_scale=0.7}]";
    let run = run(&scene_from(TUBE, &[band, "cloth.0.pattern.fabric={base='knit',bend=1e-4}"]));
    let on_top = |vertex: u32| run.mesh.positions()[vertex as usize][1] > 0.1999;
    let edges = run
        .mesh
        .triangles()
        .iter()
        .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
        .filter(|edge| edge.iter().all(|&end| on_top(end)));
    assert_within(
        edges.map(|[a, b]| run.frames[75][a as usize].distance(run.frames[75][b as usize])).sum(),
        0.7 * 0.6,
        0.04,
    );
}

#[test]
fn a_dart_draws_a_disc_s_rim_in_to_a_cone_s() {
    // A quarter is cut from a disc of 0.2 m, whose rim is drawn as three arcs.
    let scene = "
        frames = 90
        gravity = [0, 0, 0]
        [[cloth]]
        pattern = { edge_length = 0.03, fabric = 'paper', seam = [{ sew = 'disc.in', to = 'disc.out' }], panel = [{ name = 'disc', wrap = 0.5, outline = [
            { at = [0, 0], edge = 'out' },
            { at = [0.1414, -0.1414], curve = [[0.2195, -0.0633], [0.2195, 0.0633]] },
            { at = [0.1414, 0.1414], curve = [[0.0633, 0.2195], [-0.0633, 0.2195]] },
            { at = [-0.1414, 0.1414], curve = [[-0.2195, 0.0633], [-0.2195, -0.0633]] },
            { at = [-0.1414, -0.1414], edge = 'in' },
        ] }] }";
    let run = run(&scene_from(scene, &[]));
    let corners = run.mesh.triangles().as_flattened().iter().zip(run.mesh.corner_texcoords().unwrap().as_flattened());
    let flat: std::collections::BTreeMap<_, _> =
        corners.map(|(&vertex, &place)| (vertex, glam::Vec2::from(place))).collect();
    let on_rim = flat.iter().filter(|(_, place)| place.distance(flat[&0]) > 0.199);
    let rim: Vec<_> = on_rim.map(|(&vertex, _)| run.frames[90][vertex as usize]).collect();
    let centre = rim.iter().sum::<DVec3>() / rim.len() as f64;
    assert_within(rim.iter().map(|point| point.distance(centre)).sum::<f64>() / rim.len() as f64, 0.75 * 0.2, 0.03);
}

#[test]
fn darts_holes_and_unequal_seams_leave_the_right_area_and_no_gap() {
    let pattern = "
        edge_length = 0.02
        seam = [{ sew = ['a.top', 'b.top'], to = 'band.foot' }, { sew = 'a.side', to = 'b.side' }]
        [[panel]]
        name = 'a'
        outline = [[0, 0], [0.4, 0], { at = [0.4, 0.3], edge = 'top' }, { at = [0, 0.3], edge = 'side' }]
        darts = [{ edge = 'top', at = 0.3, width = 0.04, length = 0.1 }]
        holes = [{ centre = [0.1, 0.1], radius = 0.05 }, { outline = [[0.25, 0.05], [0.35, 0.05], [0.3, 0.12]] }]
        [[panel]]
        name = 'b'
        like = 'a'
        mirror = true
        [[panel]]
        name = 'band'
        outline = [{ at = [-0.3, 0.32], edge = 'foot' }, [0.3, 0.32], [0.3, 0.33], [-0.3, 0.33]]";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("pattern.toml"), pattern).unwrap();
    let mesh = Pattern::load(folder.path().join("pattern.toml")).unwrap().mesh().clone();
    assert_within(mesh.area().into(), 2.0 * (0.12 - 0.002 - PI * 0.0025 - 0.0035) + 0.006, 0.003);
    assert!(!mesh.repairs().found_faults());
    // The Euler characteristic is 1, less the four holes, only if every seam and dart is shut.
    let place = |vertex: u32| mesh.positions()[vertex as usize].map(f32::to_bits);
    let edges = mesh
        .triangles()
        .iter()
        .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
        .map(|[a, b]| [place(a).min(place(b)), place(a).max(place(b))]);
    let edges: std::collections::HashSet<_> = edges.collect();
    let vertices = mesh.positions().len() - mesh.repairs().welded_vertices;
    assert_eq!((vertices + mesh.triangles().len()) as i64 - edges.len() as i64, 1 - 4);
}

#[test]
fn each_panel_and_region_hangs_by_its_own_fabric_and_grain() {
    let panels = "
        settle = 2
        frames = 0
        [[cloth]]
        pin = [{ box = [[-1, 0.499, -1], [1, 1, 1]] }]
        self_collision = false
        pattern = { edge_length = 0.05, seam = [{ sew = 'upper.foot', to = 'lower.head' }], panel = [
            { name = 'upper', outline = [{ at = [0, 0], edge = 'foot' }, [0.2, 0], { at = [0.2, 0.5], edge = 'head' }, [0, 0.5]], grain = 0, fabric = { density = 0.2, stretch = [900, 100] } },
            { name = 'lower', like = 'upper', translate = [0, -0.52, 0], grain = 90, fabric = { density = 0.6, stretch = [40, 900] } },
        ] }";
    let regions = "
        settle = 1.5
        frames = 0
        [[cloth]]
        grid = { vertices = [4, 21], size = [0.2, 1] }
        rotate = [90, 0, 0]
        self_collision = false
        fabric = { density = 0.2, stretch = 100 }
        pin = [{ box = [[-1, 0.499, -1], [1, 1, 1]] }]
        region = [{ box = [[-1, -1, -1], [1, 0, 1]], fabric = { density = 0.6, stretch = 40 } }]";
    for scene in [panels, regions] {
        let lowest = run(&scene_from(scene, &[])).frames[0].iter().map(|position| position.y).fold(0.0, f64::min);
        let expected = 9.81 * 0.25 * ((0.6 + 0.2 / 2.0) / 100.0 + 0.6 / 2.0 / 40.0);
        assert_within(-0.5 - lowest, expected, 0.03);
    }
}
