//! One panel of a GarmentCode specification. An error is a cause, which the caller gives a place.

use glam::{DQuat, DVec2, EulerRot};
use serde_json::Value;

use crate::pattern::{EdgeCurve, EdgeDef, PanelDef};
use crate::pose::Pose;

type Result<T> = std::result::Result<T, String>;

/// The labels of the edges that a garment hangs by: a waist, a neckline, and the top of a strapless bodice.
const HELD_LABELS: [&str; 4] = ["lower_interface", "left_collar", "right_collar", "strapless_top"];

/// How much shorter than half its chord an arc's radius may be, as a fraction. Rounding leaves a semicircle so.
const RADIUS_TOLERANCE: f64 = 1e-3;

fn numbers<const N: usize>(value: &Value) -> Option<[f64; N]> {
    let number = |entry: &Value| entry.as_f64().or(entry.as_bool().map(f64::from));
    value.as_array()?.iter().map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}

/// `units` is the number of the file's units in a metre.
pub(super) fn read_panel(name: &str, panel: &Value, units: f64) -> Result<PanelDef> {
    let list = |key: &str| {
        let list = panel[key].as_array().filter(|list| list.len() >= 2);
        list.ok_or_else(|| format!("`{key}` must be a list of at least two"))
    };
    let vertices = list("vertices")?.iter().enumerate().map(|(index, vertex)| {
        let point = numbers(vertex).ok_or_else(|| format!("vertex {index} must be two numbers"))?;
        Ok(DVec2::from(point) / units)
    });
    let (vertices, edges) = (vertices.collect::<Result<Vec<_>>>()?, list("edges")?);
    let ends = edges.iter().enumerate().map(|(index, edge)| {
        let is_vertex = |end: &f64| end.fract() == 0.0 && (0.0..vertices.len() as f64).contains(end);
        let ends = numbers::<2>(&edge["endpoints"]).filter(|ends| ends.iter().all(is_vertex)).ok_or_else(|| {
            format!("the `endpoints` of edge {index} must be two of its vertices, from 0 to {}", vertices.len() - 1)
        })?;
        Ok(ends.map(|end| end as usize))
    });
    let ends = ends.collect::<Result<Vec<_>>>()?;

    let mut def = PanelDef::new(name, Vec::new());
    for (index, (edge, &[start, end])) in edges.iter().zip(&ends).enumerate() {
        let next = (index + 1) % edges.len();
        if ends[next][0] != end {
            return Err(format!(
                "edge {index} ends at vertex {end}, but edge {next} starts at vertex {}; list the edges in order round the panel",
                ends[next][0]
            ));
        }
        let curve = read_curve(&edge["curvature"], [vertices[start], vertices[end]], units)
            .map_err(|cause| format!("the `curvature` of edge {index} {cause}"))?;
        def.outline.push(EdgeDef::new(vertices[start].into()).with_name(index.to_string()).with_curve(curve));
        if HELD_LABELS.iter().any(|&label| edge["label"] == label) {
            def.held_edges.push(index.to_string());
        }
    }
    let vector = |key: &str| match &panel[key] {
        Value::Null => Ok([0.0; 3]),
        given => numbers(given).ok_or_else(|| format!("`{key}` must be three numbers")),
    };
    let [x, y, z] = vector("rotation")?.map(f64::to_radians);
    let position = vector("translation")?.map(|coordinate| coordinate / units).into();
    def.pose = Pose { position, rotation: DQuat::from_euler(EulerRot::ZYX, z, y, x) };
    def.hangs = panel["label"] == "leg";
    Ok(def)
}

fn read_curve(curvature: &Value, [start, end]: [DVec2; 2], units: f64) -> Result<EdgeCurve> {
    let chord = end - start;
    // A control point is given along the chord and to its left, in chords.
    let control =
        |value: &Value| numbers(value).map(|[along, left]| (start + along * chord + left * chord.perp()).into());
    let controls = || curvature["params"].as_array()?.iter().map(control).collect::<Option<Vec<[f64; 2]>>>();
    match (curvature, curvature["type"].as_str()) {
        (Value::Null, _) => Ok(EdgeCurve::Straight),
        // The older form of a quadratic curve.
        (Value::Array(_), _) => control(curvature).map(EdgeCurve::Quadratic).ok_or("must be two numbers".into()),
        (_, Some("quadratic")) => match controls().as_deref() {
            Some(&[control]) => Ok(EdgeCurve::Quadratic(control)),
            _ => Err("is quadratic, so its `params` must be one pair of numbers".into()),
        },
        (_, Some("cubic")) => match controls().as_deref() {
            Some(&[first, second]) => Ok(EdgeCurve::Cubic(first, second)),
            _ => Err("is cubic, so its `params` must be two pairs of numbers".into()),
        },
        (_, Some("circle")) => {
            let [radius, is_large, is_right] =
                numbers(&curvature["params"]).ok_or("is a circle, so its `params` must be a radius and two flags")?;
            let (radius, half) = (radius / units, chord.length() / 2.0);
            if radius < (1.0 - RADIUS_TOLERANCE) * half {
                return Err(format!(
                    "has a radius of {}, too small to reach both ends; make it at least {}",
                    radius * units,
                    half * units
                ));
            }
            let apothem = (radius * radius - half * half).max(0.0).sqrt();
            let sagitta = if is_large != 0.0 { radius + apothem } else { radius - apothem };
            let side = chord.perp().normalize_or_zero() * if is_right != 0.0 { -1.0 } else { 1.0 };
            Ok(EdgeCurve::Arc((start.midpoint(end) + sagitta * side).into()))
        }
        _ => Err(format!("has the type {}; the choices are: quadratic, cubic, circle", curvature["type"])),
    }
}
