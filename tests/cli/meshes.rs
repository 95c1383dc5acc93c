//! OBJ and fabric files.

use crate::Folder;

const TWO_GROUPS: &str =
    "v 9 9 9\nv 0 1 0\nv 1 1 0\nv 1 1 1\nv 0 1 1\nv 2 1 0\ng left side\nf 5 4 3 2\ng right\nf 3 4 6\ng hem\nl 2 5\n";

#[test]
fn a_bare_mesh_lands_on_a_floor() {
    let folder = Folder::with(&[("m.obj", TWO_GROUPS)]);
    folder.succeed("bake m.obj -o a.pc2");
    let last = folder.samples("a.pc2").pop().unwrap();
    assert_eq!(last[0], [9.0; 3], "a loose vertex stays");
    assert!(last[1..].iter().all(|position| (position[1] - 0.001).abs() < 1e-4), "{last:?}");
}

#[test]
fn a_group_gives_its_own_vertices_in_file_order_and_another_pins_them() {
    let scene = "frames = 9\n[[cloth]]\nmesh = 'm.obj'\ngroup = 'left side'\npin = [{ group = 'hem' }]";
    let folder = Folder::with(&[("m.obj", TWO_GROUPS), ("s.toml", scene)]);
    folder.succeed("bake s.toml -o a.pc2");
    let samples = folder.samples("a.pc2");
    assert_eq!(samples[0], [[0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0], [0.0, 1.0, 1.0]]);
    assert_eq!(samples[9].iter().map(|position| position[1] < 0.99).collect::<Vec<_>>(), [false, true, true, false]);
}

#[test]
fn an_untidy_file_with_a_concave_face_is_read_whole() {
    let text = "An L\r\nmtllib gone.mtl\r\nv\t2 1 0 0.5 0.5 0.5\r\nv 2,0 1 1e0 # comment\r\nv 1 1 1\r\nv 1 1 2\r\nv 0 1 2\r\nv 0 \\\r\n1 0\r\nvn 0 1 0\r\nf -6//1 2//1 3//1 4//1 5//1 -1//1";
    let finished = Folder::with(&[("m.obj", text)]).succeed("check m.obj");
    assert!(
        ["6 vertices, 4 triangles", "3.000 m²", "no faults"].iter().all(|fact| finished.stdout.contains(fact)),
        "{}",
        finished.stdout
    );
    assert!(finished.stderr.contains("m.obj:1: skipped 1 line"));
}

#[test]
fn a_fabric_comes_from_a_preset_a_file_or_a_table_on_either() {
    let folder = Folder::with(&[("felt.toml", "base = 'wool'\ndensity = 0.9")]);
    let cases = [
        ("fabric=silk", "0.083"),
        ("fabric=felt.toml", "0.900"),
        ("fabric={base='denim',shear=1}", "0.324"),
        ("fabric={base='felt.toml'}", "0.900"),
    ];
    for (fabric, mass) in cases {
        assert!(
            folder.succeed(&format!("check hang --set cloth.0.{fabric}")).stdout.contains(&format!("{mass} kg")),
            "{fabric}"
        );
    }
}

#[test]
fn a_group_of_a_mesh_is_a_collider_and_a_contact_buffer_overflow_is_reported() {
    let scene = "frames = 20\nsolver.contact_capacity = 1\ncollider = [{ mesh = 'm.obj', group = 'left side' }]\n\
                 cloth = [{ grid = { vertices = [4, 4], size = [0.5, 0.5] }, translate = [0.5, 1.1, 0.5] }]";
    let folder = Folder::with(&[("m.obj", TWO_GROUPS), ("s.toml", scene)]);
    let finished = folder.succeed("bake s.toml -o a.pc2 -o a.obj --with-colliders");
    assert!(finished.stderr.contains("outgrew their room"), "{}", finished.stderr);
    assert!(folder.samples("a.pc2")[20].iter().all(|position| (position[1] - 1.001).abs() < 1e-4));
    assert_eq!(folder.text("a.obj").lines().filter(|line| line.starts_with("v ")).count(), 16 + 4);
}
