//! The results of `workout`.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "realised_lgd", "Realised LGD", Percent: "One less the facility's discounted recoveries, net of costs and drawings, over its exposure at default.";
    "lgd_so_far", "LGD so far", Percent: "The LGD of an open case if it recovers and spends nothing more.";
    "mean_lgd", "Mean LGD", Percent: "The mean realised LGD, each default counting once. Its interval takes the facilities as independent, and leaves out the cycle.";
    "exposure_weighted_lgd", "LGD weighted by exposure", Percent: "The mean realised LGD, each default counting by its exposure.";
    "mean_of_years", "Mean of the years", Percent: "The mean realised LGD, each year of default counting once.";
    "undiscounted_lgd", "Mean LGD without discounting", Percent: "The mean realised LGD at a discount rate of 0.";
    "lgd_at_higher_rate", "Mean LGD at a higher rate", Percent: "The mean realised LGD if the discount rate is one percentage point higher.";
    "mean_lgd_so_far", "Mean LGD if recoveries stop", Percent: "The mean LGD of all facilities, if the open cases recover and spend nothing more.";
    "open_share", "Open cases", Percent: "The share of the defaulted facilities whose workout has not ended.";
    "workout_years", "Years to the last cash flow", Number: "The mean time from the default to the last cash flow, among the closed cases.";
    "lgd_share", "Share of facilities", Percent: "The share of the realised LGDs that lie in this range.";
    "recovered_share", "Recovered", Percent: "The closed cases' net cash flows up to so many years after default, undiscounted, as a mean share of the exposure.";
    "implied_market_lgd", "Implied market LGD", Percent: "The loss that a bond's credit spread prices in, over its chance of default; without a scope, the mean of all.";
};
