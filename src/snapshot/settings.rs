//! The clock, the environment and the solver's settings in a snapshot.

use super::format::{LinearSolveRecord, MethodRecord, Reader, WorldRecord, Writer, named, padded_name};
use crate::error::{Result, check_range};
use crate::objects::{Air, Environment, check_gravity};
use crate::settings::{Integrator, Preconditioner, Quality, Solver, StoppingTest};
use crate::step::Clock;

pub(super) fn world_record(clock: &Clock, environment: &Environment, solver: &Solver) -> WorldRecord {
    let air = &environment.air;
    WorldRecord {
        time: clock.time,
        lead: clock.lead,
        duration: clock.duration,
        substeps_done: clock.substeps,
        gust_offset: clock.gust_offset.into(),
        gust_origin: environment.origin.unwrap_or_default().into(),
        gravity: environment.gravity,
        air_density: air.density,
        wind: air.wind,
        gust: air.gust,
        frame_time: solver.frame_time,
        max_catch_up: solver.max_catch_up,
        substeps: solver.substeps.unwrap_or(0),
        max_iterations: solver.max_iterations.unwrap_or(0),
        tolerance: solver.tolerance.unwrap_or(-1.0),
        integrator: padded_name(Integrator::NAMES, &solver.integrator),
        preconditioner: padded_name(Preconditioner::NAMES, &solver.preconditioner),
    }
}

pub(super) fn read_settings(record: &WorldRecord) -> Result<(Environment, Solver, Clock)> {
    let air = Air { density: record.air_density, wind: record.wind, gust: record.gust };
    let solver = Solver {
        frame_time: record.frame_time,
        max_catch_up: record.max_catch_up,
        substeps: Some(record.substeps).filter(|&count| count > 0),
        tolerance: Some(record.tolerance).filter(|&tolerance| tolerance >= 0.0),
        max_iterations: Some(record.max_iterations).filter(|&count| count > 0),
        integrator: named(Integrator::NAMES, record.integrator)?,
        preconditioner: named(Preconditioner::NAMES, record.preconditioner)?,
        ..Solver::default()
    };
    let WorldRecord { time, lead, duration, substeps_done: substeps, gust_offset, .. } = *record;
    check_gravity(record.gravity).and(air.check()).and(solver.check())?;
    check_range("time", time, 0.0, f64::MAX, "s").and(check_range("lead", lead, -1.0, 10.0, "s"))?;
    let environment = Environment { gravity: record.gravity, air, origin: Some(record.gust_origin.into()) };
    Ok((
        environment,
        solver,
        Clock { time, lead, duration, substeps, gust_offset: gust_offset.into(), last_elapsed: None },
    ))
}

pub(super) fn write_method(writer: &mut Writer, solver: &Solver) {
    writer.list([MethodRecord {
        newton_iterations: solver.newton_iterations,
        simplified_newton: solver.simplified_newton.into(),
        warm_start: solver.warm_start.into(),
        step_error: solver.step_error.unwrap_or(0.0),
        quality: padded_name(Quality::NAMES, &solver.quality),
        iteration_budget: solver.iteration_budget.unwrap_or(0),
        sleep: solver.sleep.into(),
    }]);
}

pub(super) fn read_method(reader: &mut Reader<'_>, solver: Solver) -> Result<Solver> {
    if reader.version < 4 {
        return Ok(solver);
    }
    let MethodRecord { newton_iterations, simplified_newton, warm_start, step_error, quality, iteration_budget, sleep } =
        reader.one()?;
    let solver = Solver {
        newton_iterations,
        simplified_newton: simplified_newton != 0,
        warm_start: warm_start != 0,
        step_error: (step_error != 0.0).then_some(step_error),
        quality: named(Quality::NAMES, quality)?,
        iteration_budget: Some(iteration_budget).filter(|&budget| budget != 0),
        sleep: sleep != 0,
        ..solver
    };
    solver.check().map(|()| solver)
}

pub(super) fn write_linear_solve(writer: &mut Writer, solver: &Solver) {
    let stopping_test = padded_name(StoppingTest::NAMES, &solver.stopping_test);
    writer.list([LinearSolveRecord { decomposition: solver.decomposition.into(), stopping_test }]);
}

pub(super) fn read_linear_solve(reader: &mut Reader<'_>, solver: Solver) -> Result<Solver> {
    if reader.version < 6 {
        return Ok(solver);
    }
    let LinearSolveRecord { decomposition, stopping_test } = reader.one()?;
    let stopping_test = named(StoppingTest::NAMES, stopping_test)?;
    let solver = Solver { decomposition: decomposition != 0, stopping_test, ..solver };
    solver.check().map(|()| solver)
}
