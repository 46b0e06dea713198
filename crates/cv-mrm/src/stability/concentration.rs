//! Herfindahl indices of concentration in grades.

use cv_core::dist::Normal;
use cv_core::{Alternative, Error, Result, TestResult, check, moments, show};

/// The Herfindahl-Hirschman index Σ share² of obligors or exposure by grade: from 1/K to 1.
///
/// # Errors
/// If an amount is negative or not finite, or none is above 0.
///
/// ```
/// assert_eq!(cv_mrm::hhi(&[50.0, 25.0, 25.0])?, 0.375);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn hhi(amounts: &[f64]) -> Result<f64> {
    let scaled = scaled("amounts", amounts)?;
    Ok(moments::sum(scaled.iter().map(|a| a * a)) / moments::sum(scaled.iter().copied()).powi(2))
}

/// The ECB's Herfindahl index 1 + ln((CV² + 1)/K)/ln K, where CV² = K·Σ (share − 1/K)²
/// (ECB 2019, §2.5.5.3): 0 for equal grades, and 1 when one grade holds everything.
///
/// List all K grades for non-defaulted exposures, the empty ones too: the index depends on K.
///
/// # Errors
/// With fewer than two grades, and as [`hhi`].
///
/// ```
/// assert!((cv_mrm::ecb_herfindahl(&[10.0, 10.0, 0.0, 0.0])? - 0.5).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn ecb_herfindahl(amounts: &[f64]) -> Result<f64> {
    Ok((squared_variation("amounts", amounts)?.ln_1p() / (amounts.len() as f64).ln()).min(1.0))
}

/// The ECB's test that concentration has not risen since the initial validation (ECB 2019, §2.5.5.3).
///
/// z = √(K − 1)·(CV − CV₀)/√(CV²·(½ + CV²)), where the reference's CV₀ is taken as fixed and may
/// come from another number of grades. The number of obligors plays no part, so the test has
/// little power: with seven grades, a move of everyone into one grade is not significant.
///
/// # Errors
/// If the current grades are all the same size, and as [`ecb_herfindahl`].
///
/// ```
/// let reference = [13.0, 14.0, 23.0, 20.0, 11.0, 10.0, 9.0];
/// let test = cv_mrm::ecb_herfindahl_test(&[100.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0], &reference)?;
/// assert!((test.p_value - 0.2043).abs() < 5e-5); // Djurovic 2025, §5.2
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn ecb_herfindahl_test(current: &[f64], reference: &[f64]) -> Result<TestResult> {
    const NAME: &str = "ECB concentration test";
    let now = squared_variation("current", current)?;
    let initial = squared_variation("reference", reference)?.sqrt();
    if now == 0.0 {
        return Err(Error::undefined(NAME, "the current grades are all the same size"));
    }
    let z = (current.len() as f64 - 1.0).sqrt() * (now.sqrt() - initial) / (now * (0.5 + now)).sqrt();
    let null = Alternative::Greater.null("the coefficient of variation of the grades", show::number(initial));
    Ok(TestResult::against(NAME, z, &Normal, Alternative::Greater)?
        .described(null, "normal, with the reference taken as fixed"))
}

/// CV², summed about the mean so that equal grades give exactly 0.
fn squared_variation(argument: &'static str, amounts: &[f64]) -> Result<f64> {
    let scaled = scaled(argument, amounts)?;
    check::at_least("grades", scaled.len(), 2)?;
    let mean = moments::mean(&scaled);
    Ok(moments::sum(scaled.iter().map(|a| ((a - mean) / mean).powi(2))) / scaled.len() as f64)
}

/// The amounts over the largest, so that no square overflows.
fn scaled(argument: &'static str, amounts: &[f64]) -> Result<Vec<f64>> {
    check::all_non_negative(argument, amounts)?;
    let largest = amounts.iter().copied().fold(0.0, f64::max);
    if largest == 0.0 {
        return Err(Error::undefined("concentration", format!("{argument} has no value above 0")));
    }
    Ok(amounts.iter().map(|amount| amount / largest).collect())
}
