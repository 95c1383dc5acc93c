//! Flies a flag for two seconds with no window, and prints where its free corner goes.

use toile::{Air, ClothDef, ClothMesh, Fabric, Gpu, Mesh, PinDef, Pose, World};

fn main() -> toile::Result<()> {
    let gpu = Gpu::new()?;
    let mut world = World::new(&gpu.device, &gpu.queue);
    world.set_air(Air::wind([6.0, 0.0, 0.0]))?;

    let mesh = ClothMesh::new(&Mesh::grid([30, 20], [1.5, 1.0])?)?;
    let upright = Pose::at([0.75, 2.0, 0.0]).with_angles([90.0, 0.0, 0.0]);
    let flag = world.add_cloth(&mesh, &ClothDef::new(Fabric::SILK).with_pose(upright))?;
    world.add_pin(flag, &PinDef::new((0..20).map(|row| 30 * row)))?;

    for frame in 1..=120 {
        let positions = gpu.run(|encoder| {
            world.step(encoder, 1.0 / 60.0)?;
            world.read_positions(encoder, flag)
        })?;
        if frame % 20 == 0 {
            println!("{:.2} s: {:.3?}", world.time(), positions.wait()?[29]);
        }
    }
    Ok(())
}
