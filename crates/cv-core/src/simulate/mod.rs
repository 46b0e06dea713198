//! Seeded simulation that gives the same bits on any number of threads.
//!
//! Each replicate has a PCG stream of its own, fixed by the seed and the replicate's number, and
//! results are combined in that order.
//!
//! ```
//! use cv_core::simulate::Simulation;
//!
//! let simulation = Simulation::new(10_000, 7)?;
//! let squares = simulation.run(|stream| stream.normal().powi(2));
//! let variance = simulation.mean(&squares)?;
//! assert!((variance.value - 1.0).abs() < 4.0 * variance.mc_error);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod simulation;
mod stream;

pub use simulation::Simulation;
pub use stream::Stream;
