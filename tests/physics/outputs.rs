//! What a host draws from and asks about.

use glam::{DVec3, Vec3};
use toile::wgpu::{self, util::DeviceExt};
use toile::{Air, ClothDef, ClothMesh, Error, Mesh, Pose, VertexLayout, World};

use crate::support::{GPU, Sheet, positions};

#[test]
fn normals_and_bounds_follow_a_sheet_that_turns_over_and_travels() {
    let mut sheet = Sheet::free([50.0, 0.0, 0.0], [0.0, 0.0, 180.0]);
    sheet.run(60);
    let (normals, bounds) = GPU
        .run(|encoder| {
            Ok((sheet.world.read_normals(encoder, sheet.cloth)?, sheet.world.read_bounds(encoder, sheet.cloth)?))
        })
        .unwrap();
    assert!(normals.wait().unwrap().iter().all(|normal| normal[1] < -0.999));
    let bounds = bounds.wait().unwrap();
    let corners =
        [DVec3::min, DVec3::max].map(|pick| sheet.positions().into_iter().reduce(pick).unwrap().as_vec3().to_array());
    assert_eq!([bounds.min, bounds.max], corners);
    assert!((bounds.min[0] - 49.5).abs() < 0.01 && (bounds.max[0] - 50.5).abs() < 0.01);
}

#[test]
fn split_vertices_share_one_normal() {
    // A roof, whose two faces each have their own copy of the ridge.
    let vertices =
        vec![[0.0, 1.0, 0.0], [0.0, 1.0, 1.0], [1.0, 0.0, 0.5], [0.0, 1.0, 1.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.5]];
    let mesh = ClothMesh::new(&Mesh::new(vertices, vec![[0, 1, 2], [3, 4, 5]]).unwrap()).unwrap();
    let mut world = World::new(&GPU.device, &GPU.queue);
    let cloth = world.add_cloth(&mesh, &ClothDef::default()).unwrap();
    let normals = GPU
        .run(|encoder| world.step(encoder, 0.05).and_then(|()| world.read_normals(encoder, cloth)))
        .unwrap()
        .wait()
        .unwrap();
    assert!(normals[0] == normals[4] && normals[1] == normals[3] && normals[0][1] > 0.99);
}

#[test]
fn vertices_go_into_a_hosts_buffer_and_leave_its_other_bytes_alone() {
    let mut sheet = Sheet::hung();
    sheet.run(10);
    let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
    let host = GPU.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents: bytemuck::cast_slice(&[7_f32; 1300]),
        usage,
    });
    let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
    let copy = GPU.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: host.size(),
        usage,
        mapped_at_creation: false,
    });
    let layout = VertexLayout::new(300, 48).with_normal(16).with_tangent(32);
    GPU.run(|encoder| {
        for bad in [VertexLayout::new(2, 48), VertexLayout::new(0, 64), layout.with_normal(8), layout.with_tangent(36)]
        {
            assert!(
                matches!(sheet.world.write_vertices(encoder, sheet.cloth, &host, &bad), Err(Error::Invalid { .. })),
                "{bad:?}"
            );
        }
        sheet.world.write_vertices(encoder, sheet.cloth, &host, &layout)?;
        encoder.copy_buffer_to_buffer(&host, 0, &copy, 0, host.size());
        encoder.map_buffer_on_submit(&copy, wgpu::MapMode::Read, .., Result::unwrap);
        Ok(())
    })
    .unwrap();

    let floats: Vec<f32> = bytemuck::pod_collect_to_vec(&copy.get_mapped_range(..).unwrap());
    assert!(floats[..75].iter().chain(&floats[1275..]).all(|&float| float == 7.0));
    for (vertex, position) in floats[75..].chunks(12).zip(sheet.positions()) {
        let [written, normal, tangent] = [0, 4, 8].map(|first| Vec3::from_slice(&vertex[first..]));
        assert_eq!((written, vertex[3], vertex[7], vertex[11].abs()), (position.as_vec3(), 7.0, 7.0, 1.0));
        assert!(normal.is_normalized() && tangent.x > 0.9 && normal.dot(tangent).abs() < 1e-5);
        assert!(vertex[11] * normal.cross(tangent).z > 0.0, "the texture's v runs along z");
    }
}

#[test]
fn a_ray_picks_the_nearest_cloth_from_either_side() {
    let Sheet { mut world, cloth: lower, .. } = Sheet::free([0.0; 3], [0.0; 3]);
    let mesh = ClothMesh::new(&Mesh::grid([21, 21], [1.0, 1.0]).unwrap()).unwrap();
    let upper = world.add_cloth(&mesh, &ClothDef::default().with_pose(Pose::at([0.0, 3.0, 0.0]))).unwrap();
    world.set_air(Air::VACUUM).unwrap();
    let rays =
        [([0.11, 5.0, 0.19], -2.0), ([-0.49, -1.0, -0.49], 1.0), ([0.6, 5.0, 0.0], -1.0), ([0.0, 5.0, 0.0], 1.0)];
    let picks = GPU.run(|encoder| {
        world.step(encoder, 0.0)?;
        Ok(rays.map(|(start, y)| world.pick(encoder, start, [0.0, y, 0.0]).unwrap()))
    });
    let hits = picks.unwrap().map(|pick| pick.wait().unwrap());
    let found = hits.map(|hit| hit.map(|hit| (hit.cloth, hit.vertex, (100.0 * hit.distance).round())));
    assert_eq!(found, [Some((upper, 14 * 21 + 12, 200.0)), Some((lower, 0, 100.0)), None, None]);
    assert_eq!(Vec3::from(hits[0].unwrap().vertex_position), positions(&world, upper)[14 * 21 + 12].as_vec3());
}

#[test]
fn a_read_back_waits_for_its_submission_without_blocking() {
    let mut sheet = Sheet::hung();
    sheet.step(0.0);
    let mut encoder = GPU.device.create_command_encoder(&Default::default());
    let mut pending = sheet.world.read_positions(&mut encoder, sheet.cloth).unwrap();
    assert_eq!(pending.try_get().unwrap(), None);
    GPU.queue.submit([encoder.finish()]);
    let arrived = std::iter::repeat_with(|| pending.try_get().unwrap()).flatten().next().unwrap();
    assert_eq!(arrived[0], [-0.5, 0.0, -0.5]);
}
