//! Tests that neighbouring grades or pools differ.

use cv_core::classical::{Continuity, RankMethod, mann_whitney, two_proportions, welch};
use cv_core::dist::Normal;
use cv_core::{Alternative, Counts, Error, Result, TestResult, check};

cv_core::worded_enum! {
    /// How two grades' default rates are compared.
    #[derive(Default)]
    HeterogeneityTest {
        /// The z-test with pooled variance and no continuity correction.
        #[default]
        TwoProportions => "two proportions",
        /// The Wald test of the grade's coefficient in a logistic model of nested dummies
        /// (Djurovic 2025, §9.10). That coefficient is the pair's log odds ratio.
        NestedDummy => "nested dummies",
        /// Fisher's exact test, which holds its size however few the defaults. Its statistic is
        /// the later grade's defaults.
        Fisher => "Fisher's exact test",
    }
}

cv_core::worded_enum! {
    /// How two pools' realised values are compared.
    #[derive(Default)]
    PoolTest {
        /// Welch's test of the means.
        #[default]
        Welch => "Welch",
        /// The Mann-Whitney test, which does not compare means (Djurovic 2025, §7.8).
        MannWhitney => "Mann-Whitney",
    }
}

/// Compares each grade's default rate with that of the grade before it (Djurovic 2025, §7.7).
///
/// Item i is the test of grades i and i + 1. With [`Alternative::Greater`] a **small** p-value is
/// the good outcome: it shows that the later grade is riskier. Defaults are taken as independent,
/// and but for Fisher's test each grade should expect about five.
///
/// An item is an error if a grade is empty or the pair lacks defaults or non-defaults; under
/// [`HeterogeneityTest::NestedDummy`], if either grade does. The other pairs are still tested.
///
/// ```
/// use cv_core::{Alternative, Counts};
/// use cv_mrm::{HeterogeneityTest, heterogeneity};
///
/// let grades = [Counts::new(1500, 6)?, Counts::new(1920, 14)?, Counts::new(2925, 36)?];
/// let tests = heterogeneity(&grades, Alternative::Greater, HeterogeneityTest::TwoProportions);
/// assert!((tests[1].clone()?.p_value - 0.0455).abs() < 5e-5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn heterogeneity(
    grades: &[Counts],
    alternative: Alternative,
    method: HeterogeneityTest,
) -> Vec<Result<TestResult>> {
    grades.windows(2).map(|pair| compare_grades(pair[0], pair[1], alternative, method)).collect()
}

/// Compares each pool's realised LGDs or CCFs with those of the pool before it, as
/// [`heterogeneity`] does default rates. Facilities are taken as independent.
///
/// An item is an error if a value is not finite, a pool has too few (two for Welch's test), or
/// the values do not vary.
///
/// ```
/// use cv_core::Alternative;
/// use cv_mrm::{PoolTest, pool_heterogeneity};
///
/// let pools = [vec![0.0, 0.1, 0.2], vec![0.4, 0.5, 0.6], vec![0.9]];
/// let tests = pool_heterogeneity(&pools, Alternative::Greater, PoolTest::Welch);
/// assert!(tests[0].clone()?.p_value < 0.01 && tests[1].is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn pool_heterogeneity(
    pools: &[impl AsRef<[f64]>],
    alternative: Alternative,
    method: PoolTest,
) -> Vec<Result<TestResult>> {
    pools
        .windows(2)
        .map(|pair| compare_pools(pair[0].as_ref(), pair[1].as_ref(), alternative, method))
        .collect()
}

pub(super) fn compare_grades(
    earlier: Counts,
    later: Counts,
    alternative: Alternative,
    method: HeterogeneityTest,
) -> Result<TestResult> {
    let mut test = match method {
        HeterogeneityTest::TwoProportions => {
            two_proportions(later, earlier, alternative, Continuity::Uncorrected)?
        }
        HeterogeneityTest::NestedDummy => nested_dummy(earlier, later, alternative)?,
        HeterogeneityTest::Fisher => exact(earlier, later, alternative)?,
    };
    test.null = alternative.null("the later grade's default rate", "the earlier grade's");
    Ok(test)
}

pub(super) fn compare_pools(
    earlier: &[f64],
    later: &[f64],
    alternative: Alternative,
    method: PoolTest,
) -> Result<TestResult> {
    check::all_finite("the earlier pool", earlier)?;
    check::all_finite("the later pool", later)?;
    let (mut test, subject) = match method {
        PoolTest::Welch => (welch(later, earlier, alternative)?, "the later pool's mean"),
        PoolTest::MannWhitney => {
            (mann_whitney(later, earlier, alternative, RankMethod::Auto)?, "the later pool's mean rank")
        }
    };
    test.null = alternative.null(subject, "the earlier pool's");
    Ok(test)
}

fn exact(earlier: Counts, later: Counts, alternative: Alternative) -> Result<TestResult> {
    const NAME: &str = "Fisher's exact test";
    let whole = Counts::total([earlier, later])?;
    if [earlier.obligors(), later.obligors(), whole.defaults(), whole.non_defaults()].contains(&0) {
        return Err(Error::undefined(
            NAME,
            "a grade is empty, or the pair has no defaults or no non-defaults",
        ));
    }
    let p_value = alternative.p_value(super::fisher::tails(later, whole));
    Ok(TestResult::new(NAME, later.defaults() as f64, p_value, alternative)?
        .described("", "exact, given the margins"))
}

/// The model is saturated, so its estimate and standard error need no fit.
fn nested_dummy(earlier: Counts, later: Counts, alternative: Alternative) -> Result<TestResult> {
    const NAME: &str = "Nested-dummy test";
    let cells = [later.defaults(), later.non_defaults(), earlier.defaults(), earlier.non_defaults()];
    if cells.contains(&0) {
        return Err(Error::undefined(NAME, "a grade has no defaults or no non-defaults"));
    }
    let [a, b, c, d] = cells.map(|cell| cell as f64);
    let z = (a * d / (b * c)).ln() / (1.0 / a + 1.0 / b + 1.0 / c + 1.0 / d).sqrt();
    Ok(TestResult::against(NAME, z, &Normal, alternative)?.described("", "Wald, on the log odds ratio"))
}
