//! The preconditioners' tables. The diagonal and block Jacobi need none.

pub(super) mod incomplete_cholesky;
pub(crate) mod multilevel;
