//! A program with its own window, device and pipeline, which draws a flag straight from Toile's buffers.

mod screen;

use std::time::Instant;

use toile::wgpu::{self, util::DeviceExt};
use toile::{Air, ClothDef, ClothId, ClothMesh, Fabric, Mesh, PinDef, Pose, World};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};

use screen::Screen;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

struct Game {
    screen: Screen,
    world: World,
    flag: ClothId,
    indices: wgpu::Buffer,
    last_frame: Instant,
}

impl Game {
    fn new(screen: Screen) -> Fallible<Self> {
        let mut world = World::new(&screen.device, &screen.queue);
        world.set_air(Air::wind([6.0, 0.0, 0.0]))?;
        let mesh = ClothMesh::new(&Mesh::grid([30, 20], [1.5, 1.0])?)?;
        let upright = Pose::default().with_angles([90.0, 0.0, 0.0]);
        let flag = world.add_cloth(&mesh, &ClothDef::new(Fabric::COTTON).with_pose(upright))?;
        world.add_pin(flag, &PinDef::new((0..20).map(|row| 30 * row)))?;

        let indices = screen.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(mesh.triangles()),
            usage: wgpu::BufferUsages::INDEX,
        });
        Ok(Self { screen, world, flag, indices, last_frame: Instant::now() })
    }

    fn frame(&mut self) -> Fallible<()> {
        let elapsed = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
        let mut encoder = self.screen.device.create_command_encoder(&Default::default());
        self.world.step(&mut encoder, elapsed.as_secs_f32())?;

        let vertices = self.world.vertex_buffers(self.flag)?;
        self.screen.present(encoder, |pass| {
            pass.set_vertex_buffer(0, vertices.positions);
            pass.set_vertex_buffer(1, vertices.normals);
            pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(0..self.indices.size() as u32 / 4, 0, 0..1);
        });
        Ok(())
    }
}

struct App(Option<Game>);

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.0 = Some(Screen::new(event_loop).and_then(Game::new).expect("a window and a device"));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: winit::window::WindowId, event: WindowEvent) {
        match (event, &mut self.0) {
            (WindowEvent::CloseRequested, _) => event_loop.exit(),
            (WindowEvent::Resized(_), Some(game)) => game.screen.fit_window(),
            (WindowEvent::RedrawRequested, Some(game)) => game.frame().expect("the flag is never removed"),
            _ => {}
        }
    }
}

fn main() -> Fallible<()> {
    Ok(EventLoop::new()?.run_app(&mut App(None))?)
}
