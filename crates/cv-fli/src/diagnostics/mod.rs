//! Tests of the assumptions of least squares.

mod breusch_godfrey;
mod breusch_pagan;
mod durbin_watson;
mod jarque_bera;
mod variance_inflation;

pub use breusch_pagan::BreuschPagan;
pub use jarque_bera::jarque_bera;
pub use variance_inflation::variance_inflation;
