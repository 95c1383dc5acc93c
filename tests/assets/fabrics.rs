//! A real fabric's measurements, against values that were worked out from its samples apart from this code.

use toile::Fabric;

use crate::data::data_file;
use crate::support::assert_within;

#[test]
fn the_cupro_has_the_values_that_its_samples_imply() {
    let Fabric { density, stretch, shear, bend, locking_angle, locking_ratio, .. } =
        Fabric::load(data_file("fabrics/cupro.json")).unwrap();
    let found = [density, stretch[0], stretch[1], shear, bend[0], bend[1]];
    for (found, expected) in found.into_iter().zip([0.1056, 1500.0, 4100.0, 2.8, 4.6e-6, 5.7e-6]) {
        assert_within(found.into(), expected, 0.03);
    }
    // The bias stiffens 33-fold between 5 and 15 % strain, which are shear angles of 6° and 19°.
    assert!((6.0..19.0).contains(&locking_angle.unwrap()));
    assert_within(locking_ratio.into(), 33.0, 0.25);
}
