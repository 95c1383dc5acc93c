//! GarmentCode's own patterns. `scripts/drape-patterns` sews all of them.

use toile::Scene;

use crate::data::data_file;
use crate::support::Recording;

#[test]
fn every_design_is_read_and_fits_its_body() {
    for entry in data_file("garmentcode/designs").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let body = if path.to_string_lossy().ends_with("trousers.json") { "mean_all_apart" } else { "mean_all" };
        let scene = Scene::dressing(&path, data_file(&format!("garmentcode/{body}.obj")), &[""; 0]).unwrap();
        assert_eq!(scene.warnings(), [""; 0], "{}", path.display());
    }
}

#[test]
fn the_shirt_is_sewn_on_the_mannequin_and_walks_for_five_seconds() {
    let walk = ["frames=372", "damped=false", "character.0.clip=walk", "character.0.start=1.2"];
    let mut recording = Recording::of(
        &Scene::dressing(data_file("garmentcode/shirt_mean_specification.json"), "mannequin", &walk).unwrap(),
    );
    recording.assert_uncrossed_from(72, "shirt");
    assert!(recording.last().iter().any(|position| position.y > 1.38));
}
