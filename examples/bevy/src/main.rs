//! A flag in a Bevy scene. Toile runs in Bevy's render world, on Bevy's device, and writes straight
//! into the mesh's own vertex buffer, so the cloth is lit and shadowed like any mesh and nothing is read back.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::mesh::allocator::{MeshAllocator, MeshAllocatorSettings};
use bevy::render::render_resource::BufferUsages;
use bevy::render::renderer::{RenderDevice, RenderGraph, RenderGraphSystems, RenderQueue};

const GRID: [u32; 2] = [36, 24];
/// Bevy interleaves a mesh's attributes: here a position, then a normal.
const STRIDE: u64 = 24;

/// What the main world tells the render world.
#[derive(Resource, Clone, ExtractResource)]
struct Flag {
    mesh: Handle<Mesh>,
    cloth_mesh: toile::ClothMesh,
}

/// Lives in the render world.
#[derive(Resource)]
struct Simulation {
    world: toile::World,
    cloth: toile::ClothId,
}

fn main() {
    let mut app = App::new();
    app.add_plugins((DefaultPlugins, ExtractResourcePlugin::<Flag>::default())).add_systems(Startup, spawn_scene);
    app.sub_app_mut(RenderApp)
        .insert_resource(MeshAllocatorSettings { extra_buffer_usages: BufferUsages::STORAGE, ..default() })
        .add_systems(
            RenderGraph,
            (start.run_if(not(resource_exists::<Simulation>)), step)
                .chain()
                .run_if(resource_exists::<Flag>)
                .in_set(RenderGraphSystems::Begin),
        );
    app.run();
}

fn spawn_scene(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) -> Result {
    let cloth_mesh = toile::ClothMesh::new(&toile::Mesh::grid(GRID, [1.5, 1.0])?)?;
    let mesh = meshes.add(
        Mesh::new(PrimitiveTopology::TriangleList, default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, cloth_mesh.positions().to_vec())
            .with_inserted_indices(Indices::U32(cloth_mesh.triangles().concat()))
            .with_computed_normals(),
    );
    let fabric = StandardMaterial {
        perceptual_roughness: 0.9,
        double_sided: true,
        cull_mode: None,
        ..Color::srgb(0.8, 0.1, 0.1).into()
    };
    // Toile's vertices are in world space, and Bevy's bounds are of the rest shape.
    commands.spawn((Mesh3d(mesh.clone()), MeshMaterial3d(materials.add(fabric)), NoFrustumCulling));
    commands.insert_resource(Flag { mesh, cloth_mesh });

    let grey = MeshMaterial3d(materials.add(Color::srgb(0.6, 0.6, 0.6)));
    commands.spawn((Mesh3d(meshes.add(Cylinder::new(0.02, 2.1))), grey.clone(), Transform::from_xyz(-0.77, 1.05, 0.0)));
    commands.spawn((Mesh3d(meshes.add(Plane3d::default().mesh().size(8.0, 8.0))), grey));
    let looking_from = |x, y, z| Transform::from_xyz(x, y, z).looking_at(Vec3::Y, Vec3::Y);
    commands.spawn((
        DirectionalLight { illuminance: 3000.0, shadow_maps_enabled: true, ..default() },
        looking_from(-2.0, 4.0, 2.0),
    ));
    commands.spawn((
        Camera3d::default(),
        bevy::core_pipeline::tonemapping::Tonemapping::Reinhard,
        looking_from(1.2, 2.0, 3.2),
    ));
    Ok(())
}

fn start(mut commands: Commands, flag: Res<Flag>, device: Res<RenderDevice>, queue: Res<RenderQueue>) -> Result {
    let mut world = toile::World::new(device.wgpu_device(), &queue);
    world.set_air(toile::Air::wind([6.0, 0.0, 0.0]))?;
    let upright = toile::Pose::at([0.0, 1.5, 0.0]).with_angles([90.0, 0.0, 0.0]);
    let cloth = world.add_cloth(&flag.cloth_mesh, &toile::ClothDef::new(toile::Fabric::COTTON).with_pose(upright))?;
    world.add_pin(cloth, &toile::PinDef::new((0..GRID[1]).map(|row| row * GRID[0])))?;
    commands.insert_resource(Simulation { world, cloth });
    Ok(())
}

fn step(
    mut simulation: ResMut<Simulation>,
    flag: Res<Flag>,
    allocator: Res<MeshAllocator>,
    time: Res<Time>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
) -> Result {
    let Simulation { world, cloth } = &mut *simulation;
    let mut encoder = device.create_command_encoder(&default());
    world.step(&mut encoder, time.delta_secs())?;
    if let Some(slice) = allocator.mesh_vertex_slice(&flag.mesh.id()) {
        let layout = toile::VertexLayout::new(u64::from(slice.range.start) * STRIDE, STRIDE).with_normal(12);
        world.write_vertices(&mut encoder, *cloth, slice.buffer, &layout)?;
    }
    queue.submit([encoder.finish()]);
    Ok(())
}
