//! The papers' worked figures. Digits beyond the printed ones were recomputed with SciPy.

use cv_core::classical::RankMethod;
use cv_core::woe::EmptyBins;
use cv_core::{Alternative::TwoSided, Confidence, Counts, Probability};
use cv_discrim::{
    AucVariance, Roc, auc_interval_width_bound, delong_paired, grade_profile, information_value,
};
use cv_testkit::{close, printed};

use crate::{RISKIER, grades, loans};

/// Van Essche 2025, Table 1.
const SYSTEMS: [[(u64, u64); 5]; 2] = [
    [(200, 2), (215, 5), (185, 2), (200, 14), (150, 27)],
    [(145, 2), (215, 4), (210, 5), (200, 11), (180, 28)],
];

#[test]
fn van_essche_table_1() {
    let ratios = [["5.26", "2.26", "4.87", "0.75", "0.29"], ["3.82", "2.83", "2.21", "0.96", "0.34"]];
    for ((system, ratios), breaks) in SYSTEMS.iter().zip(ratios).zip([Some(2), None]) {
        let profile = grade_profile(&grades(system), RISKIER).unwrap();
        profile.iter().zip(ratios).for_each(|(grade, ratio)| printed(grade.likelihood_ratio.unwrap(), ratio));
        assert_eq!(profile.iter().position(|grade| grade.breaks_order), breaks);
    }
}

#[test]
fn van_essche_table_2() {
    let figures = [
        ["0.7616315789", "0.0335814131", "0.6958", "0.8274", "1.837977e-10", "0.4515789474", "1.1209455399"],
        ["0.7353684211", "0.0351299082", "0.6665", "0.8042", "9.573999e-9", "0.3800000000", "0.8009588581"],
    ];
    for (system, figures) in SYSTEMS.iter().zip(figures) {
        let roc = Roc::from_grades(&grades(system), RISKIER).unwrap();
        let auc = roc.auc_estimate(Confidence::default(), AucVariance::DeLong).unwrap();
        let p = roc.mann_whitney(TwoSided, RankMethod::Auto).unwrap().p_value;
        let value = information_value(&grades(system), EmptyBins::Refuse).unwrap().divergence;
        let ours = [auc.value, auc.std_error, auc.interval.lower, auc.interval.upper, p, roc.ks(), value];
        ours.into_iter().zip(figures).for_each(|(ours, figure)| printed(ours, figure));
    }
}

#[test]
fn van_essche_table_3() {
    let [(first, defaults), (second, _)] = SYSTEMS.map(|system| loans(&grades(&system)));
    let result =
        delong_paired((&first, RISKIER), (&second, RISKIER), &defaults, TwoSided, Confidence::default())
            .unwrap();
    printed(result.test.statistic, "2.9376602072");
    printed(result.test.p_value, "0.0033069926");
    printed(result.estimate.interval.lower, "0.00874076");
    printed(result.estimate.interval.upper, "0.04378555");
}

/// The printed widths lack the root of A(1 − A), so they are ours times that root.
#[test]
fn basel_table_2() {
    let table = [
        (10, [0.1951, 0.2324, 0.3055, 0.3329]),
        (25, [0.1234, 0.1470, 0.1932, 0.2105]),
        (50, [0.0872, 0.1039, 0.1366, 0.1489]),
        (100, [0.0617, 0.0735, 0.0966, 0.1053]),
        (250, [0.0390, 0.0465, 0.0611, 0.0666]),
        (500, [0.0276, 0.0329, 0.0432, 0.0471]),
        (1000, [0.0195, 0.0232, 0.0305, 0.0333]),
        (2500, [0.0123, 0.0147, 0.0193, 0.0211]),
        (5000, [0.0087, 0.0104, 0.0137, 0.0149]),
        (10000, [0.0062, 0.0073, 0.0097, 0.0105]),
    ];
    let width = |defaults, level| {
        let (sample, auc) = (Counts::new(100_000, defaults).unwrap(), Probability::new(0.75).unwrap());
        auc_interval_width_bound(sample, auc, Confidence::new(level).unwrap()).unwrap()
    };
    for (defaults, widths) in table {
        for (level, figure) in [0.9, 0.95, 0.99, 0.995].into_iter().zip(widths) {
            close(width(defaults, level) * 0.1875_f64.sqrt(), figure, 5e-5);
        }
    }
    printed(width(500, 0.95), "0.075909");
}
