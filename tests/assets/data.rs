//! Where the test data is. The data is no part of the project, and a test that lacks it fails.

use std::path::{Path, PathBuf};

/// `TOILE_TEST_DATA`, or else `shared/data` beside the checkout.
pub fn data_folder() -> PathBuf {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    existing(std::env::var_os("TOILE_TEST_DATA").map_or(beside, PathBuf::from))
}

pub fn data_file(name: &str) -> PathBuf {
    existing(data_folder().join(name))
}

/// Makes the path absolute, because the tests write their scenes into temporary folders.
fn existing(path: PathBuf) -> PathBuf {
    assert!(path.exists(), "{} is missing; set TOILE_TEST_DATA to the folder of test meshes", path.display());
    std::path::absolute(path).unwrap()
}
