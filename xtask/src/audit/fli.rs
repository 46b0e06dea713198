//! The tests of `cv-fli`.

use cv_core::Alternative::{Greater, TwoSided};
use cv_core::regression::Design;
use cv_core::simulate::Stream;
use cv_core::{Autocorrelation, Result};
use cv_fli::{self as fli, BreuschPagan, Covariance, Criterion, DickeyFuller, Dynamic, Lags, Regression};
use cv_fli::{Threshold, Trend, UnitRootTable};

use super::study::Claim::{Approximate, Exact, Limit};
use super::study::{Audit, bootstrap, normals};

const PERIODS: usize = 60;

fn autoregressive(stream: &mut Stream, phi: f64) -> Result<Vec<f64>> {
    let mut path = vec![0.0; PERIODS];
    stream.autoregressive(Autocorrelation::new(phi)?, &mut path);
    Ok(path)
}

fn random_walk(stream: &mut Stream) -> Vec<f64> {
    let mut level = 0.0;
    let step = |_| {
        level += stream.normal();
        level
    };
    (0..PERIODS).map(step).collect()
}

/// The design of `x` alone, and a target made of each period's number, x and error.
fn regression(x: Vec<f64>, errors: &[f64], y: impl Fn(usize, f64, f64) -> f64) -> Result<(Design, Vec<f64>)> {
    let target = (0..PERIODS).map(|t| y(t, x[t], errors[t])).collect();
    Ok((Design::with_intercept(PERIODS).column("x", x)?, target))
}

fn independent(stream: &mut Stream, y: impl Fn(usize, f64, f64) -> f64) -> Result<(Design, Vec<f64>)> {
    regression(normals(stream, PERIODS, 0.0), &normals(stream, PERIODS, 0.0), y)
}

pub fn studies(audit: &mut Audit) -> Result<()> {
    coefficients(audit)?;
    diagnostics(audit)?;
    unit_roots(audit)
}

fn coefficients(audit: &mut Audit) -> Result<()> {
    let slope = |(design, y): &(Design, Vec<f64>), covariance| {
        Regression::new(design, y).covariance(covariance).fit()?.coefficients.test("x", 0.0, TwoSided)
    };
    audit
        .study("60 periods and a predictor without effect; its slope is 0.35.", |stream, truth| {
            independent(stream, |_, x, error| truth.pick(0.0, 0.35) * x + error)
        })
        .run(&[("`Fit::f_test`", Exact, &|(design, y)| Regression::new(design, y).fit()?.f_test())])?;
    audit
        .study("The same with errors that widen with the predictor's size.", |stream, truth| {
            independent(stream, |_, x, error| truth.pick(0.0, 0.35) * x + (0.5 + 0.5 * x.abs()) * error)
        })
        .run(&[
            ("slope, classical", Limit("assumes equal variances"), &|data| {
                slope(data, Covariance::Classical)
            }),
            ("slope, HC0", Limit("too small in a short series"), &|data| slope(data, Covariance::Hc0)),
            ("slope, HC3", Approximate, &|data| slope(data, Covariance::Hc3)),
        ])?;
    audit
        .study("The same with an autocorrelation of 0.6 in the predictor and the errors.", |stream, truth| {
            let (x, errors) = (autoregressive(stream, 0.6)?, autoregressive(stream, 0.6)?);
            regression(x, &errors, |_, x, error| truth.pick(0.0, 0.35) * x + error)
        })
        .run(&[
            ("slope, classical", Limit("assumes independent errors"), &|data| {
                slope(data, Covariance::Classical)
            }),
            ("slope, Newey-West", Limit("too small in a short series"), &|data| {
                slope(data, Covariance::NeweyWest { lags: 3 })
            }),
        ])?;
    audit
        .study("60 periods of one model; the last eight are higher by 1.2 errors.", |stream, truth| {
            independent(stream, |t, x, error| x + error + if t >= 52 { truth.pick(0.0, 1.2) } else { 0.0 })
        })
        .run(&[("`Dynamic::out_of_time`", Exact, &|(design, y)| {
            Ok(Dynamic::new(design, y).term("x", 0).out_of_time(8)?.test)
        })])?;
    audit
        .costly_study(
            "60 periods of one model; the slope doubles where a state is positive.",
            |stream, truth| {
                let state = normals(stream, PERIODS, 0.0);
                let slope = |t: usize| if state[t] > 0.0 { truth.pick(1.0, 2.0) } else { 1.0 };
                Ok((independent(stream, |t, x, error| slope(t) * x + error)?, state, bootstrap(stream)?))
            },
        )
        .run(&[("`Threshold::test`", Exact, &|((design, y), state, draws)| {
            Threshold::new(design, y, state).test(*draws)
        })])
}

fn diagnostics(audit: &mut Audit) -> Result<()> {
    audit
        .study("60 normal errors; they are exponential.", |stream, truth| {
            Ok((0..PERIODS).map(|_| truth.pick(stream.normal(), stream.exponential())).collect::<Vec<_>>())
        })
        .run(&[("`jarque_bera`", Approximate, &|errors| fli::jarque_bera(errors))])?;
    let pagan = |(design, y): &(Design, Vec<f64>), form| Regression::new(design, y).breusch_pagan(form);
    audit
        .study("60 periods with equal variances; they grow with the predictor.", |stream, truth| {
            independent(stream, |_, x, error| x + (truth.pick(0.0, 0.3) * x).exp() * error)
        })
        .run(&[
            ("`breusch_pagan`, Koenker's", Approximate, &|data| pagan(data, BreuschPagan::Koenker)),
            ("`breusch_pagan`, original", Approximate, &|data| pagan(data, BreuschPagan::Original)),
        ])?;
    audit
        .costly_study(
            "60 periods with independent errors; their autocorrelation is 0.35.",
            |stream, truth| {
                let errors = autoregressive(stream, truth.pick(0.0, 0.35))?;
                regression(normals(stream, PERIODS, 0.0), &errors, |_, x, error| x + error)
            },
        )
        .run(&[
            ("`durbin_watson`", Exact, &|(design, y)| Regression::new(design, y).durbin_watson(Greater)),
            ("`breusch_godfrey`", Approximate, &|(design, y)| Regression::new(design, y).breusch_godfrey(2)),
            ("`ljung_box`", Approximate, &|(design, y)| {
                fli::ljung_box(&Regression::new(design, y).fit()?.residuals, 4, 0)
            }),
        ])
}

fn unit_roots(audit: &mut Audit) -> Result<()> {
    let fuller = |trend| DickeyFuller::new(trend).table(UnitRootTable::Fuller);
    let (linear, short) =
        (DickeyFuller::new(Trend::Linear), Limit("asymptotic, so liberal in a short series"));
    audit
        .study(
            "A random walk of 60 periods; it is stationary, with an autocorrelation of 0.6.",
            |stream, truth| Ok(truth.pick(random_walk(stream), autoregressive(stream, 0.6)?)),
        )
        .run(&[
            ("`DickeyFuller`, no constant", Approximate, &|y| Ok(fuller(Trend::None).test(y)?.test)),
            ("`DickeyFuller`, constant", Approximate, &|y| Ok(fuller(Trend::Constant).test(y)?.test)),
            ("`DickeyFuller`, trend", Approximate, &|y| Ok(fuller(Trend::Linear).test(y)?.test)),
            ("the same by MacKinnon's p-value", short, &|y| {
                Ok(linear.table(UnitRootTable::MacKinnon).test(y)?.test)
            }),
            ("and with lags by AIC", Limit("ignores that the data chose the lags"), &|y| {
                Ok(linear.table(UnitRootTable::MacKinnon).lags(Lags::Automatic(Criterion::Aic)).test(y)?.test)
            }),
        ])?;
    audit
        .study(
            "Two unrelated random walks of 60 periods; their difference is stationary.",
            |stream, truth| {
                let errors = truth.pick(random_walk(stream), autoregressive(stream, 0.5)?);
                regression(random_walk(stream), &errors, |_, x, error| truth.pick(0.0, x) + error)
            },
        )
        .run(&[("`engle_granger`", short, &|(design, y)| {
            Ok(fli::engle_granger(design, y, Lags::Fixed(1))?.test)
        })])
}
