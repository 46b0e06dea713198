//! The LGD, CCF, EAD, ELBE and slotting tests of the ECB's reporting instructions (ECB 2019, §2.6 to §2.10).
//!
//! The portfolio's t-test is [`t_test`](crate::t_test) with [`Parameter::alternative`]; the rest
//! reads a [`Segmentation`].
//!
//! ```
//! use cv_core::Confidence;
//! use cv_lgd::Sample;
//! use cv_lgd::ecb::{Parameter, Segmentation};
//!
//! let sample = Sample::new(&[0.2, 0.2, 0.2, 0.6, 0.6, 0.6], &[0.0, 0.1, 0.7, 0.5, 0.9, 1.0])?;
//! let pools = Segmentation::by_pool(sample, &["A", "A", "A", "B", "B", "B"])?;
//! assert_eq!(pools.t_tests(Parameter::Lgd)?[1].label, "B");
//! assert!((pools.gauc(Confidence::default())?.value - 7.0 / 9.0).abs() < 1e-15);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod gauc;
mod segmentation;
mod slotting;
mod stability;
mod t_tests;

pub use segmentation::Segmentation;
pub use slotting::{SlotTest, Tenors, slot_test, tenor_check};
pub use stability::stability_index;
pub use t_tests::{Parameter, SegmentTest};
