//! A buffer that the device refuses to create.

use super::fixture::GPU;
use crate::{ClothDef, ClothMesh, Error, Mesh, World};

#[test]
fn a_step_that_finds_no_memory_fails_and_changes_nothing() {
    let [refused, plain] = [true, false].map(|is_refused| {
        let mut world = World::new(&GPU.device, &GPU.queue);
        let mesh = ClothMesh::new(&Mesh::grid([8, 8], [1.0; 2]).unwrap()).unwrap();
        let cloth = world.add_cloth(&mesh, &ClothDef::default()).unwrap();
        let step = |world: &mut World| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0));
        step(&mut world).unwrap();
        if is_refused {
            // The allocator knows nothing of the device's memory, so it grants what no device has.
            let allocator = world.compute.buffers.allocator_mut(crate::compute::BufferId::FreeParticles);
            let huge = allocator.allocate(u32::MAX);
            let failed = step(&mut world);
            assert!(matches!(&failed, Err(Error::Device(cause)) if cause.contains("no room")), "{failed:?}");
            world.compute.buffers.allocator_mut(crate::compute::BufferId::FreeParticles).release(&huge);
        }
        step(&mut world).unwrap();
        (world.time(), GPU.run(|encoder| world.read_positions(encoder, cloth)).unwrap().wait().unwrap())
    });
    assert_eq!(refused, plain);
}
