//! Third-party support against Djurovic 2025, §9.12, and SciPy.

use cv_core::Direction::{HigherIsRiskier, HigherIsSafer};
use cv_scorecard::{Stronger, ThirdPartySupport};
use cv_testkit::{Csv, all_close, fails, paper_data};

use crate::{all_printed, expand, flags, option, oracle, printed_fit};

fn betas(model: &ThirdPartySupport) -> [f64; 2] {
    [model.support.unwrap(), model.drag.unwrap()]
}

#[test]
#[ignore = "needs CV_DATA"]
fn the_example_of_djurovic_9_12() {
    let data = Csv::read(paper_data("third_party_scores.csv"));
    let (own, group, y) = (data.numbers("ss_score"), data.numbers("gr_score"), data.flags("default"));
    let model = ThirdPartySupport::fit(&own, &group, &y, HigherIsSafer, Stronger::ByScore).unwrap();
    printed_fit(&model.own, "2.0341 -0.0059", "0.3496 0.0005");
    printed_fit(&model.third_party, "2.6401 -0.0066", "0.3780 0.0005");
    all_printed(&betas(&model), "-0.6962442 0.7640715");
    assert_eq!(model.outside, 0);
}

#[test]
fn agrees_with_bounded_optimisation_in_either_direction() {
    for case in oracle().cases("third_party") {
        let y = flags(&case.numbers("y"));
        for (sign, direction) in [(1.0, HigherIsSafer), (-1.0, HigherIsRiskier)] {
            let [own, other] =
                ["own", "other"].map(|key| case.numbers(key).iter().map(|x| sign * x).collect::<Vec<_>>());
            for run in case.cases("runs") {
                let model =
                    ThirdPartySupport::fit(&own, &other, &y, direction, option(&run, "stronger")).unwrap();
                all_close(&betas(&model), &run.numbers("betas"), 1e-7);
                all_close(&model.pds(&own, &other).unwrap()[..20], &run.numbers("pds"), 1e-7);
                assert_eq!(model.outside, run.count("outside"));
            }
        }
    }
}

#[test]
fn coefficients_stop_at_their_bounds() {
    // Alone, the scores give PDs of 35% and 15% (own) and of 30% and 20% (other).
    let (rows, y) =
        expand(&[((0.0, 0.0), 100, 30), ((0.0, 1.0), 100, 40), ((1.0, 0.0), 100, 30), ((1.0, 1.0), 100, 0)]);
    let (own, other): (Vec<f64>, Vec<f64>) = rows.into_iter().unzip();
    let model = ThirdPartySupport::fit(&own, &other, &y, HigherIsSafer, Stronger::ByScore).unwrap();
    assert_eq!(model.support, Some(0.0), "supported obligors default more than their own PD says");
    let swapped = ThirdPartySupport::fit(&other, &own, &y, HigherIsSafer, Stronger::ByLogOdds).unwrap();
    assert_eq!(swapped.drag, Some(1.0), "dragged obligors default more than their parent's PD says");
}

#[test]
fn a_side_without_rows_has_no_coefficient() {
    let case = &oracle().cases("third_party")[0];
    let other: Vec<f64> = case.numbers("other").iter().map(|x| x + 1000.0).collect();
    let y = flags(&case.numbers("y"));
    let model =
        ThirdPartySupport::fit(&case.numbers("own"), &other, &y, HigherIsSafer, Stronger::ByScore).unwrap();
    assert_eq!(model.drag, None);
    fails(model.pds(&[600.0, 600.0], &[700.0, 500.0]), "it is weaker at index 1, and none was in the fit");
}
