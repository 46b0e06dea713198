//! Regressions against statsmodels and NIST.

use cv_core::Alternative;
use cv_core::regression::{Coded, Coefficients, Design, Dispersion, Factor, LeastSquares, Logistic};
use cv_testkit::{Csv, Oracle, awkward_columns, close, fails, finite_or_error, paper_data, relative};

fn design(columns: &[(&str, &[f64])]) -> Design {
    columns.iter().fold(Design::with_intercept(columns[0].1.len()), |design, &(name, values)| {
        design.column(name, values).unwrap()
    })
}

fn agrees(fit: &Coefficients, expected: &Oracle) {
    for (i, name) in fit.names.iter().enumerate() {
        relative(fit.values[i], expected.numbers("values")[i], 1e-9);
        relative(fit.std_errors()[i], expected.numbers("errors")[i], 1e-8);
        relative(fit.test(name, 0.0, Alternative::TwoSided).unwrap().p_value, expected.numbers("p")[i], 1e-6);
    }
}

#[test]
fn fits_agree_with_statsmodels() {
    let case = Oracle::load("core").at("regressions");
    let (x, [y, share, weights, offset]) =
        (case.matrix("x"), ["y", "share", "weights", "offset"].map(|key| case.numbers(key)));
    let design = design(&[("a", &x[0]), ("b", &x[1])]);
    agrees(&LeastSquares::new(&design, &y).fit().unwrap().coefficients, &case.at("ols"));
    let weighted = LeastSquares::new(&design, &y).weights(&weights).fit().unwrap();
    agrees(&weighted.coefficients, &case.at("wls"));
    relative(weighted.r_squared().unwrap(), case.at("wls").number("r_squared"), 1e-12);

    let outcomes: Vec<f64> = y.iter().map(|&y| f64::from(y > 0.0)).collect();
    let fit = Logistic::new(&design, &outcomes).fit().unwrap();
    agrees(&fit.coefficients, &case.at("logit"));
    relative(fit.ln_likelihood, case.at("logit").number("ln_likelihood"), 1e-12);
    let model = Logistic::new(&design, &share).weights(&weights).offset(&offset);
    let (plain, quasi) = (
        model.fit().unwrap().coefficients,
        model.dispersion(Dispersion::QuasiBinomial).fit().unwrap().coefficients,
    );
    agrees(&plain, &case.at("weighted"));
    relative(quasi.covariance[1][1] / plain.covariance[1][1], case.at("weighted").number("dispersion"), 1e-9);
}

#[test]
#[ignore = "reads CV_DATA"]
fn longley_holds_to_nine_digits() {
    let (data, certified) =
        (Csv::read(paper_data("longley.csv")), Csv::read(paper_data("longley_certified.csv")));
    let design = data.header[1..]
        .iter()
        .fold(Design::with_intercept(16), |design, name| design.column(name, data.numbers(name)).unwrap());
    let fit = LeastSquares::new(&design, &data.numbers(&data.header[0])).fit().unwrap().coefficients;
    for (ours, column) in [fit.values.clone(), fit.std_errors()].iter().zip(&certified.header[1..]) {
        ours.iter()
            .zip(certified.numbers(column))
            .for_each(|(&ours, certified)| relative(ours, certified, 1e-9));
    }
}

#[test]
fn faults_name_their_columns() {
    let (x, y) = ([1.0, 1.0, 1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 1.0, 0.0, 1.0]);
    fails(Logistic::new(&design(&[("owner", &x)]), &y).fit(), "separated by owner");
    let twice = design(&[("a", &x), ("z", &[3.0, 1.0, 4.0, 1.0, 5.0, 9.0]), ("b", &x.map(|x| 2.0 * x))]);
    fails(LeastSquares::new(&twice, &y).fit(), "collinear columns: a, b");
    fails(Logistic::new(&twice, &y).fit(), "collinear columns: a, b");
    fails(LeastSquares::new(&design(&[("a", &[1.0])]), &[1.0]).fit(), "too few for the columns intercept, a");
}

#[test]
fn nothing_panics() {
    for x in awkward_columns() {
        let Ok(design) = Design::with_intercept(x.len()).column("x", x) else { continue };
        for y in awkward_columns() {
            finite_or_error(LeastSquares::new(&design, &y).fit());
            finite_or_error(Logistic::new(&design, &y).fit());
        }
    }
}

/// A large fit starts from a part of its rows. With one flag as the factor, the slope is the log odds ratio.
#[test]
fn a_large_fit_gives_the_odds_ratio_however_its_rows_are_ordered() {
    let rows = 480_000;
    let orders: [fn(usize) -> usize; 2] = [|row| row % 12, |row| row / 40_000];
    for cell in orders {
        let flag: Vec<f64> = (0..rows).map(|row| f64::from(cell(row) >= 8)).collect();
        let target: Vec<f64> = (0..rows).map(|row| f64::from([1, 10, 11].contains(&cell(row)))).collect();
        let design = Design::with_intercept(rows).column("flag", flag).unwrap();
        close(Logistic::new(&design, &target).fit().unwrap().coefficients.values[1], 7_f64.ln(), 1e-12);
    }
}

/// A saturated model's log-odds are those of each level, so a weight of evidence has the coefficient −1.
#[test]
fn a_factor_is_fitted_alike_whether_or_not_its_codes_fit_a_byte() {
    for levels in [3, 256, 257, 700] {
        let codes: Vec<usize> = (0..20 * levels).map(|row| row % levels).collect();
        let target: Vec<f64> =
            codes.iter().enumerate().map(|(row, code)| f64::from(row / levels <= code % 7)).collect();
        let names: Vec<String> = (0..levels).map(|level| format!("{level:03}")).collect();
        let factor = Factor::new("x", names.clone(), codes.clone()).unwrap();
        assert_eq!(factor, Factor::from_labels("x", &Vec::from_iter(codes.iter().map(|&code| &names[code]))));
        assert_ne!(factor, Factor::new("x", names, codes.iter().rev().copied().collect()).unwrap());
        assert_eq!((factor.codes(), factor.rows()), (&codes[..], codes.len()));

        let (design, evidence) =
            (Design::with_intercept(codes.len()), factor.evidence(&target, Default::default()).unwrap());
        let fit =
            Logistic::new(&design, &target).fit_with(&[Coded::woe(&factor, &evidence).unwrap()]).unwrap();
        close(fit.coefficients.values[1], -1.0, 1e-13);
        let plain = Logistic::new(&design.woe(&factor, &evidence).unwrap(), &target).fit().unwrap();
        relative(fit.coefficients.covariance[1][1], plain.coefficients.covariance[1][1], 1e-12);
    }
}
