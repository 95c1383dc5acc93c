//! The plain winit and wgpu that any renderer has. Nothing here is about cloth.

use std::sync::Arc;

use toile::wgpu;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use crate::Fallible;

const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub struct Screen {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    pipeline: wgpu::RenderPipeline,
    depth: Option<wgpu::TextureView>,
}

impl Screen {
    pub fn new(event_loop: &ActiveEventLoop) -> Fallible<Self> {
        let window = Arc::new(event_loop.create_window(Window::default_attributes().with_title("Toile in a host"))?);
        let instance = wgpu::Instance::default();
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        let config = surface.get_default_config(&adapter, 1, 1).ok_or("the adapter cannot draw to this window")?;
        let pipeline = create_pipeline(&device, config.format);
        let mut screen = Self { device, queue, window, surface, config, pipeline, depth: None };
        screen.fit_window();
        Ok(screen)
    }

    pub fn fit_window(&mut self) {
        let size = self.window.inner_size();
        (self.config.width, self.config.height) = (size.width.max(1), size.height.max(1));
        self.surface.configure(&self.device, &self.config);
        let depth = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("depth"),
            size: wgpu::Extent3d { width: self.config.width, height: self.config.height, depth_or_array_layers: 1 },
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            format: DEPTH_FORMAT,
            view_formats: &[],
            #[cfg(feature = "wgpu-31")]
            texture_binding_view_dimension: None,
            dimension: wgpu::TextureDimension::D2,
            mip_level_count: 1,
            sample_count: 1,
        });
        self.depth = Some(depth.create_view(&Default::default()));
    }

    /// Submits the encoder even when there is nothing to draw on, since it holds the step.
    pub fn present(&mut self, mut encoder: wgpu::CommandEncoder, draw: impl FnOnce(&mut wgpu::RenderPass<'_>)) {
        self.window.request_redraw();
        let (wgpu::CurrentSurfaceTexture::Success(frame) | wgpu::CurrentSurfaceTexture::Suboptimal(frame)) =
            self.surface.get_current_texture()
        else {
            self.queue.submit([encoder.finish()]);
            return self.fit_window();
        };
        let sky = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r: 0.1, g: 0.2, b: 0.4, a: 1.0 }),
            ..Default::default()
        };
        let view = &frame.texture.create_view(&Default::default());
        let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops: sky,
            })],
            depth_stencil_attachment: self.depth.as_ref().map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops,
                stencil_ops: None,
            }),
            ..Default::default()
        });
        // The shader's camera is square.
        let [width, height] = [self.config.width as f32, self.config.height as f32];
        let side = width.min(height);
        pass.set_viewport((width - side) / 2.0, (height - side) / 2.0, side, side, 0.0, 1.0);
        pass.set_pipeline(&self.pipeline);
        draw(&mut pass);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        #[cfg(not(all(feature = "wgpu-29", not(feature = "wgpu-31"))))]
        self.queue.present(frame);
        #[cfg(all(feature = "wgpu-29", not(feature = "wgpu-31")))]
        frame.present();
    }
}

fn create_pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("shader.wgsl"));
    let attributes = [wgpu::vertex_attr_array![0 => Float32x3], wgpu::vertex_attr_array![1 => Float32x3]];
    let step_mode = wgpu::VertexStepMode::Vertex;
    let buffers = &attributes
        .each_ref()
        .map(|attributes| wgpu::VertexBufferLayout { array_stride: 12, step_mode, attributes }.into());
    let targets = &[Some(format.into())];
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets,
        }),
        // No culling: cloth has two sides.
        primitive: Default::default(),
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_compare: Some(wgpu::CompareFunction::Less),
            depth_write_enabled: Some(true),
            bias: Default::default(),
            stencil: Default::default(),
        }),
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}
