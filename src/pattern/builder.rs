//! Builds a pattern from its panels and seams. Files and hosts both go through these checks.

use std::fmt;

use super::arrangement::Surroundings;
use super::assembly::assemble;
use super::definition::{EdgeRef, PanelDef, PatternDef, SeamDef};
use super::field_path::{FieldPath, PathStep};
use super::meshing::{PanelMeshes, estimate_vertices};
use super::panel::Panel;
use super::panel_builder::{build_panel, unknown_edge};
use super::placed_panel::PlacedPanel;
use super::seam::{EdgeId, EdgeSampling, Seam};
use super::seam_checks::seam_warnings;
use crate::error::{Place, Result, check_range, suggest};
use crate::fabric::Fabric;
use crate::mesh::{ClothMesh, Mesh};

/// Flat panels, meshed and placed round a body. In a world their seams draw shut over the cloth's
/// first 0.8 s, with contact on, and the garment then takes on its weight.
#[derive(Clone)]
pub struct Pattern {
    pub(crate) mesh: ClothMesh,
    /// The fabric of each region of the mesh. Region 0 includes the largest panel.
    pub(crate) fabrics: Vec<Fabric>,
    /// Where sewing starts, for the garments that go over this one.
    pub(crate) placed_panels: Vec<PlacedPanel>,
    warnings: Vec<String>,
}

impl Pattern {
    /// Checks and meshes panels and seams, exactly as those of a pattern file. An error is an
    /// [`Error::Input`](crate::Error::Input) whose origin is the faulty field, such as `PatternDef.panels[1].darts[0]`.
    pub fn new(def: &PatternDef) -> Result<Self> {
        Self::build(def, &Surroundings::default())
    }

    /// As [`Pattern::new`], for sewing on a body that is given in the pattern's coordinates. The panels are moved clear of
    /// it, and their seams are guided round its limbs. A scene does this with its mesh colliders and characters.
    pub fn new_on(def: &PatternDef, body: &Mesh) -> Result<Self> {
        Self::build(def, &Surroundings::of_body(body))
    }

    fn build(def: &PatternDef, surroundings: &Surroundings) -> Result<Self> {
        let locate = |steps: &[PathStep]| {
            Place::whole(steps.iter().fold("PatternDef".to_owned(), |path, step| format!("{path}{step}")))
        };
        let root = FieldPath::root(&locate);
        root.locate(PatternBuilder::of(def, &root)?.finish(1.0, surroundings))
    }

    /// Each panel's vertices in turn, as placed, with each seam half way between its two sides. Texture coordinates are
    /// the flat panels, in metres.
    pub fn mesh(&self) -> &ClothMesh {
        &self.mesh
    }

    /// The seams that would be twisted, or whose sides differ wildly in length.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Pattern").field("mesh", &self.mesh).field("fabrics", &self.fabrics).finish()
    }
}

/// Takes a pattern's panels one at a time and then its seams, so that a reader stops at the first fault.
pub(crate) struct PatternBuilder {
    edge_length: f64,
    default_fabric: Fabric,
    panels: Vec<Panel>,
    panel_fabrics: Vec<Fabric>,
    seams: Vec<Seam>,
    pub is_roughly_placed: bool,
}

impl PatternBuilder {
    /// Takes in a whole definition.
    pub fn of(def: &PatternDef, root: &FieldPath<'_>) -> Result<Self> {
        root.field("fabric").locate(def.fabric.check())?;
        let mut builder = root.locate(PatternBuilder::new(def.edge_length, def.fabric))?;
        for (index, panel) in def.panels.iter().enumerate() {
            builder.add_panel(panel, &root.field("panels").index(index))?;
        }
        if def.panels.is_empty() {
            return Err(root.field("panels").error("this pattern has no panel; add one"));
        }
        for (index, seam) in def.seams.iter().enumerate() {
            builder.add_seam(seam, &root.field("seams").index(index))?;
        }
        Ok(Self { is_roughly_placed: def.is_roughly_placed, ..builder })
    }

    pub fn new(edge_length: f64, default_fabric: Fabric) -> Result<Self> {
        check_range("edge_length", edge_length, 1e-4, 100.0, "m")?;
        Ok(Self {
            edge_length,
            default_fabric,
            panels: Vec::new(),
            panel_fabrics: Vec::new(),
            seams: Vec::new(),
            is_roughly_placed: false,
        })
    }

    pub fn add_panel(&mut self, def: &PanelDef, path: &FieldPath<'_>) -> Result<()> {
        let panel = build_panel(def, path)?;
        if self.panels.iter().any(|earlier| earlier.name == def.name) {
            return Err(path.error(format!("the name `{}` is taken; choose another", def.name)));
        }
        let fabric = def.fabric.unwrap_or(self.default_fabric);
        path.field("fabric").locate(fabric.check())?;
        self.panels.push(panel);
        self.panel_fabrics.push(fabric);
        Ok(())
    }

    pub fn add_seam(&mut self, def: &SeamDef, path: &FieldPath<'_>) -> Result<()> {
        let side = |name, edges: &[EdgeRef]| -> Result<Vec<_>> {
            let path = path.field(name);
            if edges.is_empty() {
                return Err(path.error("this side of the seam has no edge; add one"));
            }
            edges.iter().enumerate().map(|(index, edge)| self.find_edge(edge, &path.index(index))).collect()
        };
        let sides = [side("first", &def.first)?, side("second", &def.second)?];
        let label = |side: &[EdgeRef]| format!("edge `{}` of panel `{}`", side[0].edge, side[0].panel);
        let labels = [label(&def.first), label(&def.second)];
        self.seams.push(Seam { place: path.place(), sides, labels, direction: def.direction });
        Ok(())
    }

    /// The pieces of a named edge: one, unless darts split the edge.
    fn find_edge(&self, EdgeRef { panel, edge }: &EdgeRef, path: &FieldPath<'_>) -> Result<Vec<EdgeId>> {
        let Some(index) = self.panels.iter().position(|known| known.name == *panel) else {
            let advice = suggest(panel, self.panels.iter().map(|known| known.name.as_str()));
            return Err(
                path.error(format!("this seam names `{panel}.{edge}`, but there is no panel `{panel}`; {advice}"))
            );
        };
        let mut pieces = Vec::new();
        for (ring, edges) in self.panels[index].rings.iter().enumerate() {
            let named = (0..edges.len()).filter(|&piece| edges[piece].name.as_ref() == Some(edge));
            pieces.extend(named.map(|piece| (index, ring, piece)));
        }
        if pieces.is_empty() { Err(unknown_edge(&self.panels[index], edge, path)) } else { Ok(pieces) }
    }

    /// About how many vertices the mesh will have.
    pub fn vertex_count(&self) -> Result<usize> {
        estimate_vertices(&self.panels, self.edge_length)
    }

    /// Gives each distinct fabric a region, and meshes the panels. `scale` multiplies the size of the whole garment.
    pub fn finish(self, scale: f64, surroundings: &Surroundings) -> Result<Pattern> {
        self.vertex_count()?;
        let Self { edge_length, mut panels, panel_fabrics, seams, is_roughly_placed, .. } = self;
        let largest = (0..panels.len()).max_by(|&a, &b| panels[a].area().total_cmp(&panels[b].area()));
        let mut fabrics = Vec::from_iter(largest.map(|panel| panel_fabrics[panel]));
        for (panel, fabric) in panels.iter_mut().zip(panel_fabrics) {
            if !fabrics.contains(&fabric) {
                fabrics.push(fabric);
            }
            panel.region = fabrics.iter().take_while(|&&known| known != fabric).count() as u32;
        }
        let sampling = EdgeSampling::new(&panels, &seams, edge_length)?;
        let meshes = PanelMeshes::new(&panels, &sampling, edge_length, scale)?;
        let (mesh, placed_panels) = assemble(meshes, &panels, surroundings, is_roughly_placed, scale * edge_length)?;
        Ok(Pattern { mesh, fabrics, placed_panels, warnings: seam_warnings(&seams, &sampling.fits, panels.len()) })
    }
}
