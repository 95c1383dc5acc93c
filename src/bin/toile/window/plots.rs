//! Plots of frame time, iterations and energy over the last few hundred frames.

use std::collections::VecDeque;

use eframe::egui;
use toile::Statistics;

const SAMPLES: usize = 240;

#[derive(Default)]
struct Series(VecDeque<f32>);

impl Series {
    fn add(&mut self, value: f32) {
        if self.0.len() == SAMPLES {
            self.0.pop_front();
        }
        self.0.push_back(value);
    }

    fn show(&self, ui: &mut egui::Ui, name: &str, decimals: usize) {
        let (low, high) =
            self.0.iter().fold((f32::MAX, f32::MIN), |(low, high), &value| (low.min(value), high.max(value)));
        match self.0.back() {
            Some(last) => ui.small(format!("{name}: {last:.decimals$} ({low:.decimals$} to {high:.decimals$})")),
            None => ui.small(name),
        };
        let (response, painter) = ui.allocate_painter(egui::vec2(ui.available_width(), 30.0), egui::Sense::hover());
        painter.rect_filled(response.rect, 2.0, ui.visuals().extreme_bg_color);
        let points = self.0.iter().enumerate().map(|(index, value)| {
            let height = (value - low) / (high - low).max(f32::MIN_POSITIVE);
            response.rect.shrink(2.0).lerp_inside(egui::vec2(index as f32 / SAMPLES as f32, 1.0 - height))
        });
        painter.line(points.collect(), (1.0, ui.visuals().hyperlink_color));
    }
}

#[derive(Default)]
pub struct Plots {
    frame_times: Series,
    iterations: Series,
    energies: Series,
    /// The simulation time and the cumulative iteration count at the previous sample.
    last: (f64, u32),
}

impl Plots {
    pub fn add_frame_time(&mut self, seconds: f32) {
        self.frame_times.add(1e3 * seconds);
    }

    pub fn add_statistics(&mut self, time: f64, cloths: &[Statistics]) {
        if time > self.last.0 {
            let count = cloths.iter().map(|cloth| cloth.iterations).max().unwrap_or(0);
            self.iterations.add(count.wrapping_sub(self.last.1) as f32 / (60.0 * (time - self.last.0)) as f32);
            self.energies.add(
                cloths
                    .iter()
                    .map(|cloth| cloth.kinetic_energy + cloth.gravitational_energy + cloth.elastic_energy)
                    .sum(),
            );
            self.last = (time, count);
        }
    }

    pub fn show(&self, ui: &mut egui::Ui) {
        self.frame_times.show(ui, "Frame time, ms", 1);
        self.iterations.show(ui, "Iterations in 1/60 s", 0);
        self.energies.show(ui, "Energy, J", 3);
    }
}
