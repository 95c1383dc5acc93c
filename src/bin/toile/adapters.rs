//! Choosing an adapter, and `toile devices`.

use toile::Gpu;

use crate::failure::Outcome;
use crate::stdout::print;

/// Opens the adapter whose name contains `adapter`, or else the preferred one.
pub fn open_gpu(adapter: Option<&str>) -> Outcome<Gpu> {
    Ok(adapter.map_or_else(Gpu::new, Gpu::named)?)
}

pub fn list() -> Outcome {
    Gpu::adapters()?.iter().try_for_each(|info| {
        print(&format!(
            "{}: {:?}, {:?}, {} {}",
            info.name, info.device_type, info.backend, info.driver, info.driver_info
        ))
    })
}
