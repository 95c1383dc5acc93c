//! The numbers that a colouring shows at each vertex, where they have to be read back: crossings and components.

use toile::{Drawable, Readback, Result, World, wgpu};

use super::draw_list::drawables;
use super::renderer::Colouring;

/// One drawable's labels, on their way from the GPU.
pub enum Labels {
    /// The colouring reads none of this drawable.
    Absent,
    Crossed(Readback<Vec<u32>>),
    Components(Readback<Vec<Option<u32>>>),
}

impl Labels {
    /// For each of the world's [`drawables`]. Only a cloth's own vertices have any.
    pub fn read(encoder: &mut wgpu::CommandEncoder, world: &mut World, colouring: Colouring) -> Result<Vec<Self>> {
        let all: Vec<_> = drawables(world).collect();
        let read = |drawable| match (drawable, colouring) {
            (Drawable::Cloth(cloth), Colouring::Crossings) => {
                world.read_crossed_vertices(encoder, cloth).map(Self::Crossed)
            }
            (Drawable::Cloth(cloth), Colouring::Components) => {
                world.read_components(encoder, cloth).map(Self::Components)
            }
            _ => Ok(Self::Absent),
        };
        all.into_iter().map(read).collect()
    }

    /// The value at each of `count` vertices, once it has arrived.
    pub fn try_get(&mut self, count: usize) -> Result<Option<Vec<f32>>> {
        Ok(match self {
            Self::Absent => Some(vec![0.0; count]),
            Self::Crossed(pending) => pending.try_get()?.map(|crossed| crossing_values(count, &crossed)),
            Self::Components(pending) => pending.try_get()?.map(|components| component_values(&components)),
        })
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn wait(self, count: usize) -> Result<Vec<f32>> {
        Ok(match self {
            Self::Absent => vec![0.0; count],
            Self::Crossed(pending) => crossing_values(count, &pending.wait()?),
            Self::Components(pending) => component_values(&pending.wait()?),
        })
    }
}

/// 1 at a crossed vertex, and otherwise 0.
fn crossing_values(count: usize, crossed: &[u32]) -> Vec<f32> {
    let mut values = vec![0.0; count];
    crossed.iter().for_each(|&vertex| values[vertex as usize] = 1.0);
    values
}

/// 0 at a vertex of no component, and otherwise 1 plus a hue. The golden ratio keeps the hues of near numbers apart.
fn component_values(components: &[Option<u32>]) -> Vec<f32> {
    let hue = |component: u32| (f64::from(component) * 0.618_033_988_75).fract() as f32;
    components.iter().map(|component| component.map_or(0.0, |component| 1.0 + hue(component))).collect()
}
