//! Measured curves, hysteresis, creases and the strain limit.

use toile::{Fabric, Model};

use crate::experiments::hard_limits::{HEAVY_KNIT, limited_strains, max_strains};
use crate::experiments::material_samples::{SAMPLE, STRIP, angle_after_folding, load_cycle, pull};
use crate::support::irregular::{irregular_sheet, obj_text};
use crate::support::{GPU, Recording, Sheet, assert_within, farthest_apart, run, run_on_mesh, scene_from};

#[test]
fn a_sample_follows_its_measured_curve_and_goes_on_past_it() {
    let curve = "cloth.0.fabric.warp_curve=[[0.02,1],[0.05,10],[0.06,30]]";
    let mut recording = Recording::start(&scene_from(SAMPLE, &[curve, "solver.newton_iterations=3"]), |_| {});
    for (tension, strain) in [(0.5, 0.01), (4.0, 0.03), (20.0, 0.055), (50.0, 0.07), (0.5, 0.01)] {
        assert_within((0..10).map(|_| pull(&mut recording, tension, 1.0 / 60.0)).last().unwrap(), strain, 0.01);
    }
}

#[test]
fn a_load_cycle_loses_the_same_fraction_of_its_energy_at_any_frequency() {
    for frequency in [0.2, 1.0, 5.0] {
        assert_within(load_cycle(frequency).0, 0.1, 0.15);
    }
}

#[test]
fn a_crease_stays_where_an_elastic_strip_springs_back() {
    let [elastic, creased] = [&[][..], &["cloth.0.fabric.yield_curvature=4"]].map(angle_after_folding);
    // The fold gives back the angle that it can hold elastically: 4 /m over the 5 cm of its triangles.
    assert!(elastic.abs() < 2.0 && (creased - (90.0 - 0.2_f64.to_degrees())).abs() < 8.0, "{elastic}, {creased}");
}

#[test]
fn a_straight_bend_or_shear_curve_is_its_slope_and_a_flatter_end_gives_more() {
    let sag = |settings: &[&str]| {
        run(&scene_from(
            STRIP,
            &[&["gravity=[0,-60,60]", "settle=0.7", "frames=0", "cloth.0.fabric.shear=40"], settings].concat(),
        ))
        .frames
        .remove(0)
    };
    let linear = sag(&[]);
    assert!(
        farthest_apart(
            &linear,
            &sag(&["cloth.0.fabric.bend_curve=[[10,0.1]]", "cloth.0.fabric.shear_curve=[[0.5,20]]"])
        ) < 2e-4
    );
    assert!(sag(&["cloth.0.fabric.bend_curve=[[1,0.01],[11,0.03]]"])[6].y < 1.5 * linear[6].y);
    assert!(sag(&["cloth.0.fabric.shear_curve=[[0.001,0.04],[0.101,1.04]]"])[6].z > 1.5 * linear[6].z);
}

#[test]
fn a_strain_limit_holds_rubber_to_it_in_any_model() {
    for model in ["continuum", "springs"] {
        let settings = [
            "cloth.0.grid.vertices=[9,9]",
            "frames=40",
            "cloth.0.fabric={stretch=5,shear=2,strain_limit=0.1}",
            &format!("cloth.0.model={model}"),
        ];
        let run = run(&toile::Scene::load_with("hang", &settings).unwrap());
        let max_strain = max_strains(&run).into_iter().fold(0.0, f64::max);
        assert!((0.09..0.105).contains(&max_strain), "{model}: {max_strain}");
    }
}

#[test]
fn a_heavy_knit_keeps_to_its_strain_limit_in_the_swing_and_at_rest() {
    let [swing, rest] = limited_strains(24);
    assert!(swing < 0.12 && (0.07..0.105).contains(&rest), "{swing}, {rest}");
    let mesh = obj_text(&irregular_sheet([20; 2], [1.0; 2], f64::MIN, 3));
    let strains = max_strains(&run_on_mesh("hang", &mesh, &[HEAVY_KNIT, "frames=60"]));
    assert!(strains.iter().all(|&strain| strain < 0.12), "{strains:?}");
}

#[test]
fn a_strain_limit_moves_no_cloth_through_a_collider() {
    let settings = [HEAVY_KNIT, "cloth.0.fabric.density=5", "cloth.0.grid.vertices=[16,16]", "frames=50"];
    let scene = toile::Scene::load_with("drape", &settings).unwrap();
    crate::support::Recording::of(&scene).assert_uncrossed_from(0, "limited");
    let max_strain = max_strains(&run(&scene)).into_iter().fold(0.0, f64::max);
    assert!((0.08..0.12).contains(&max_strain), "{max_strain}");
}

#[test]
fn a_snapshot_has_the_model_the_material_and_its_internal_state() {
    let mut sheet = Sheet::hung();
    let mut fabric = Fabric::KNIT;
    (fabric.hysteresis, fabric.yield_curvature, fabric.shear_curve) =
        (0.1, Some(2.0), toile::Curve::new(&[[0.1, 2.0]]).ok());
    sheet.world.set_fabric(sheet.cloth, fabric).and(sheet.world.set_model(sheet.cloth, Model::Metric)).unwrap();
    sheet.run(10);
    let snapshot = GPU.run(|encoder| Ok(sheet.world.read_snapshot(encoder))).unwrap().wait().unwrap();
    let mut other = Sheet::hung();
    GPU.run(|encoder| other.world.restore(encoder, &snapshot)).unwrap();
    [&mut sheet, &mut other].into_iter().for_each(|sheet| sheet.run(5));
    assert!(sheet.positions() == other.positions() && other.world.fabric(other.cloth).unwrap() == fabric);
}
