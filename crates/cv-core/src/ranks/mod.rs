//! Ranks, ties and concordant pairs, in O(n log n).
//!
//! Values tie when they are equal as numbers: −0 ties with 0, and nothing is rounded.

mod by_id;
mod concordance;
mod index;
mod keys;
mod order;
mod sort;
mod standings;
mod subset_sums;

#[doc(hidden)]
pub use by_id::{Visit, fold_by_id};
pub use concordance::{Association, Concordance};
#[doc(hidden)]
pub use index::{Index, flagged};
#[doc(hidden)]
pub use keys::{Keyed, Labelled, from_key, to_key};
#[doc(hidden)]
pub use order::Order;
pub use order::mid_ranks;
#[doc(hidden)]
pub use sort::{map_sorted, sort_in_cache, sort_keys};
#[doc(hidden)]
pub use subset_sums::subset_sum_tails;
