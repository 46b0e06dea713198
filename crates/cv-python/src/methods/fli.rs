//! `credit_validation.fli`.
//!
//! The crate's models borrow their data, so each has an owner here that lends it for one call.

use std::collections::BTreeMap;

use credit_validation::fli::{self, *};
use credit_validation::simulate::Simulation;
use credit_validation::{Alternative, Autocorrelation, Confidence, Significance, Simulated, TestResult};

use super::strs;
use crate::call::{Columns, Held, Named, Numbers, methods, results, words};

words!(ArEstimator, BreuschPagan, Covariance, Criterion, Errors, Lags, Link, ModelRows, ModelWeights);
words!(Procedure, Sign, Trend, UnitRootTable);
results!(AverageFit, DynamicFit, Equation, ErrorCorrectionFit, Fit, IndexFit, ThresholdFit);

macro_rules! owners {
    ($($model:ident),*) => {$(
        pub struct $model {
            design: Design,
            columns: [Numbers; 2],
            lend: Box<dyn for<'a> Fn(&'a Design, &'a [f64], &'a [f64]) -> fli::$model<'a> + Send + Sync>,
        }

        impl $model {
            fn held(
                design: Design,
                columns: [Numbers; 2],
                lend: impl for<'a> Fn(&'a Design, &'a [f64], &'a [f64]) -> fli::$model<'a>
                    + Send + Sync + 'static,
            ) -> Held<Self> {
                // Copies, since the caller may go on to change its arrays.
                let columns = columns.map(|column| column.to_vec().into());
                Self { design, columns, lend: Box::new(lend) }.into()
            }

            fn get(&self) -> fli::$model<'_> {
                (self.lend)(&self.design, &self.columns[0], &self.columns[1])
            }
        }
    )*};
}

owners!(Dynamic, ModelAverage, Regression, Study, Threshold);

fn unused() -> Numbers {
    Vec::new().into()
}

methods! {
    /// A linear regression, for its fit and its diagnostics. `weights` are in inverse proportion to each
    /// row's variance. Newey-West errors are written {"newey_west": {"lags": 4}}.
    fn Regression.new(
        predictors: Columns, target: Numbers, intercept: bool = True, weights: Option<Numbers> = None,
        covariance: Covariance = "classical",
    ) -> Held<Regression> {
        let (design, is_weighted) = (predictors.design(intercept, target.len())?, weights.is_some());
        Regression::held(design, [target, weights.unwrap_or_else(unused)], move |design, target, weights| {
            let model = fli::Regression::new(design, target).covariance(covariance);
            if is_weighted { model.weights(weights) } else { model }
        })
    }
    /// Fits the model by least squares.
    fn Regression.fit(this: Held<Regression>) -> Fit { this.get().fit()? }
    /// Tests whether the errors' variance moves with the predictors.
    fn Regression.breusch_pagan(this: Held<Regression>, form: BreuschPagan = "koenker") -> TestResult {
        this.get().breusch_pagan(form)?
    }
    /// Tests whether the errors are correlated at any lag up to `lags`.
    fn Regression.breusch_godfrey(this: Held<Regression>, lags: usize) -> TestResult {
        this.get().breusch_godfrey(lags)?
    }
    /// Tests for correlation between consecutive errors. "greater" is positive correlation.
    fn Regression.durbin_watson(this: Held<Regression>, alternative: Alternative = "greater") -> TestResult {
        this.get().durbin_watson(alternative)?
    }
    /// The prediction for each row. Columns are found by name.
    fn Fit.predict(this: Fit, predictors: Columns) -> Vec<f64> { this.predict(&predictors.new_rows()?)? }
    /// The prediction for each row, with the interval in which its outcome should fall.
    fn Fit.forecast_intervals(
        this: Fit, predictors: Columns, confidence: Confidence = 0.95,
    ) -> Vec<Forecast> {
        this.forecast_intervals(&predictors.new_rows()?, confidence)?
    }
    /// An information criterion. As in statsmodels, the variance does not count as a parameter.
    fn Fit.criterion(this: Fit, criterion: Criterion) -> f64 { this.criterion(criterion)? }
    /// Tests that all coefficients but the intercept are 0.
    fn Fit.f_test(this: Fit) -> TestResult { this.f_test()? }
    /// The coefficients alone.
    fn Fit.equation(this: Fit) -> Equation { (&this.coefficients).into() }
    /// The prediction for each row. Columns are found by name.
    fn Equation.predict(this: Equation, predictors: Columns) -> Vec<f64> {
        this.predict(&predictors.new_rows()?)?
    }
    /// Compares coefficients with their expected signs (Djurovic 2025, §9.13).
    fn Equation.check_signs(this: Equation, expected: Named<Sign>) -> Vec<SignCheck> {
        this.check_signs(&expected.0.iter().map(|(name, sign)| (name.as_str(), *sign)).collect::<Vec<_>>())?
    }
    /// Tests normality by skewness and kurtosis.
    fn jarque_bera(residuals: Numbers) -> TestResult { fli::jarque_bera(&residuals)? }
    /// Each predictor's variance inflation factor.
    fn variance_inflation(predictors: Columns, intercept: bool = True) -> BTreeMap<String, f64> {
        fli::variance_inflation(&predictors.design(intercept, 0)?)?.into_iter().collect()
    }
    /// The importance of each predictor in ordinary least squares (Djurovic 2025, §9.15).
    fn importance(predictors: Columns, target: Numbers) -> Vec<Importance> {
        fli::importance(&predictors.design(true, target.len())?, &target)?
    }

    /// The autocorrelations at lags 1 to `lags`.
    fn autocorrelations(series: Numbers, lags: usize) -> Vec<f64> { fli::autocorrelations(&series, lags)? }
    /// Tests for autocorrelation up to `lags`, in the residuals of a model with `fitted` lags of its own.
    fn ljung_box(series: Numbers, lags: usize, fitted: usize = 0) -> TestResult {
        fli::ljung_box(&series, lags, fitted)?
    }
    /// Fits an autoregression to a stationary series (Djurovic 2025, §9.7).
    fn autoregression(series: Numbers, order: usize, estimator: ArEstimator = "least_squares") -> ArFit {
        fli::autoregression(&series, order, estimator)?
    }
    /// An estimator's bias and power on a normal AR(1) series with the coefficient `phi`.
    fn autoregression_study(
        periods: usize, phi: Autocorrelation, estimator: ArEstimator = "least_squares",
        significance: Significance = 0.05, draws: u64 = 10000, seed: u64 = 1,
    ) -> ArPerformance {
        fli::autoregression_study(periods, phi, significance, estimator, Simulation::new(draws, seed)?)?
    }
    /// The augmented Dickey-Fuller test (Djurovic 2025, §9.14). `lags` is {"fixed": 1}, {"up_to": [4, "aic"]}
    /// or {"automatic": "aic"}.
    quick DickeyFuller.new(
        trend: Trend, lags: Lags = {"fixed": 1}, table: UnitRootTable = "mac_kinnon",
    ) -> Held<DickeyFuller> {
        DickeyFuller::new(trend).lags(lags).table(table).into()
    }
    /// Tests a series for a unit root.
    fn DickeyFuller.test(this: Held<DickeyFuller>, series: Numbers) -> UnitRootTest { this.test(&series)? }
    /// How often the test rejects on a normal AR(1) series with the coefficient `phi`.
    fn DickeyFuller.power(
        this: Held<DickeyFuller>, periods: usize, phi: Autocorrelation, significance: Significance = 0.05,
        draws: u64 = 10000, seed: u64 = 1,
    ) -> Simulated {
        this.power(periods, phi, significance, Simulation::new(draws, seed)?)?
    }
    /// How often the test rejects on a normal random walk.
    fn DickeyFuller.size(
        this: Held<DickeyFuller>, periods: usize, significance: Significance = 0.05, draws: u64 = 10000,
        seed: u64 = 1,
    ) -> Simulated {
        this.size(periods, significance, Simulation::new(draws, seed)?)?
    }
    /// Tests whether the residuals of a regression in levels have a unit root.
    fn engle_granger(predictors: Columns, target: Numbers, lags: Lags = {"fixed": 1}) -> UnitRootTest {
        fli::engle_granger(&predictors.design(true, target.len())?, &target, lags)?
    }

    /// A model of the target on `terms`, each (indicator, lag), and on so many lags of its own
    /// (Djurovic 2025, §9.16).
    fn Dynamic.new(
        indicators: Columns, target: Numbers, terms: Vec<(String, usize)>, autoregressive: usize = 0,
        link: Link = "identity", intercept: bool = True, covariance: Covariance = "classical",
    ) -> Held<Dynamic> {
        let design = indicators.design(intercept, target.len())?;
        Dynamic::held(design, [target, unused()], move |design, target, _| {
            let model = fli::Dynamic::new(design, target).autoregressive(autoregressive);
            let model = model.link(link).covariance(covariance);
            terms.iter().fold(model, |model, (name, lag)| model.term(name, *lag))
        })
    }
    /// Fits the model.
    fn Dynamic.fit(this: Held<Dynamic>) -> DynamicFit { this.get().fit()? }
    /// The regression on the lagged columns and the transformed target, for its diagnostics.
    fn Dynamic.regression(this: Held<Dynamic>) -> Held<Regression> {
        let (design, target) = this.get().data()?;
        Regression::held(design, [target.into(), unused()], |design, target, _| {
            fli::Regression::new(design, target)
        })
    }
    /// Fits the model without the last `held_out` periods, and forecasts them.
    fn Dynamic.out_of_time(this: Held<Dynamic>, held_out: usize) -> OutOfTime {
        this.get().out_of_time(held_out)?
    }
    /// The target in the periods of `scenario`, which directly follow those of the fit.
    fn DynamicFit.forecast(this: DynamicFit, scenario: Columns) -> Vec<f64> {
        this.forecast(&scenario.new_rows()?)?
    }
    /// `forecast` with prediction intervals. They allow for future errors and for those of the coefficients,
    /// and take the scenario as certain.
    fn DynamicFit.forecast_intervals(
        this: DynamicFit, scenario: Columns, confidence: Confidence = 0.95,
    ) -> Vec<Forecast> {
        this.forecast_intervals(&scenario.new_rows()?, confidence)?
    }
    /// Measures any forecast against what happened, and against repeating `last_known`.
    fn forecast_accuracy(forecast: Numbers, realised: Numbers, last_known: f64) -> ForecastAccuracy {
        fli::forecast_accuracy(&forecast, &realised, last_known)?
    }
    /// Least squares with coefficients held to `signs`, or to `bounds` of (lower, upper).
    fn constrained(
        predictors: Columns, target: Numbers, signs: Option<Named<Sign>> = None,
        bounds: Option<Named<(f64, f64)>> = None, intercept: bool = True, weights: Option<Numbers> = None,
    ) -> ConstrainedFit {
        let design = predictors.design(intercept, target.len())?;
        let mut model = Constrained::new(&design, &target);
        model = weights.as_deref().into_iter().fold(model, Constrained::weights);
        for (column, sign) in signs.into_iter().flat_map(|signs| signs.0) {
            model = model.sign(&column, sign);
        }
        for (column, (lower, upper)) in bounds.into_iter().flat_map(|bounds| bounds.0) {
            model = model.bounds(&column, lower, upper);
        }
        model.fit()?
    }
    /// A regression whose coefficients, or those named in `switching`, change when `state` passes a
    /// threshold. That is estimated unless `at` gives it, leaving the share `trim` of the rows in each
    /// regime.
    fn Threshold.new(
        predictors: Columns, target: Numbers, state: Numbers, switching: Option<Vec<String>> = None,
        trim: f64 = 0.15, at: Option<f64> = None, intercept: bool = True,
    ) -> Held<Threshold> {
        let design = predictors.design(intercept, target.len())?;
        Threshold::held(design, [target, state], move |design, target, state| {
            let model = fli::Threshold::new(design, target, state).trim(trim);
            let model = at.into_iter().fold(model, fli::Threshold::at);
            switching.iter().fold(model, |model, columns| model.switching(&strs(columns)))
        })
    }
    /// Fits the model.
    fn Threshold.fit(this: Held<Threshold>) -> ThresholdFit { this.get().fit()? }
    /// Tests one regime against two.
    fn Threshold.test(this: Held<Threshold>, draws: u64 = 10000, seed: u64 = 1) -> TestResult {
        this.get().test(Simulation::new(draws, seed)?)?
    }
    /// The prediction for each row, in the regime of its `state`.
    fn ThresholdFit.predict(this: ThresholdFit, predictors: Columns, state: Numbers) -> Vec<f64> {
        this.predict(&predictors.design(true, state.len())?, &state)?
    }
    /// Engle and Granger's two steps: a regression in levels, then one in differences.
    fn error_correction(
        predictors: Columns, target: Numbers, covariance: Covariance = "classical",
    ) -> ErrorCorrectionFit {
        fli::error_correction(&predictors.design(true, target.len())?, &target, covariance)?
    }
    /// The target's level in the periods of `scenario`, which directly follow those of the fit.
    fn ErrorCorrectionFit.forecast(this: ErrorCorrectionFit, scenario: Columns) -> Vec<f64> {
        this.forecast(&scenario.new_rows()?)?
    }
    /// Regresses the target on the first principal components of the predictors (Djurovic 2025, §9.13).
    fn component_regression(predictors: Columns, target: Numbers, components: usize) -> ComponentFit {
        fli::component_regression(&predictors.design(true, target.len())?, &target, components)?
    }
    /// Fits blocks of predictors, each a list of names, in turn.
    fn blockwise(
        predictors: Columns, target: Numbers, blocks: Vec<Vec<String>>, method: BlockDesign,
    ) -> BlockwiseFit {
        let blocks: Vec<Vec<&str>> = blocks.iter().map(|block| strs(block)).collect();
        let blocks: Vec<&[&str]> = blocks.iter().map(Vec::as_slice).collect();
        fli::blockwise(&predictors.design(true, target.len())?, &target, &blocks, method)?
    }
    /// The average of all regressions on a few indicators whose coefficients have the expected signs.
    /// `indicators` maps a column to (sign, longest lag). A model has at most one of each `exclusive` list.
    fn ModelAverage.new(
        predictors: Columns, target: Numbers, indicators: Named<(Sign, usize)>,
        exclusive: Vec<Vec<String>> = (), max_terms: usize = 3, weights: ModelWeights = "equal",
        rows: ModelRows = "common",
    ) -> Held<ModelAverage> {
        let design = predictors.design(true, target.len())?;
        ModelAverage::held(design, [target, unused()], move |design, target, _| {
            let mut model = fli::ModelAverage::new(design, target).max_terms(max_terms).weights(weights);
            for (name, (sign, lag)) in &indicators.0 {
                model = model.indicator(name, *sign, *lag);
            }
            exclusive.iter().fold(model.rows(rows), |model, names| model.exclusive(&strs(names)))
        })
    }
    /// Fits every model, and averages those with the expected signs.
    fn ModelAverage.fit(this: Held<ModelAverage>) -> AverageFit { this.get().fit()? }
    /// Takes the average prediction as an index of the economy, and regresses the target on it and `others`.
    fn ModelAverage.supervised_index(this: Held<ModelAverage>, others: Vec<String> = ()) -> IndexFit {
        this.get().supervised_index(&strs(&others))?
    }
    /// The average prediction for the periods of `scenario`, which directly follow those of the fit.
    fn AverageFit.forecast(this: AverageFit, scenario: Columns) -> Vec<f64> {
        this.forecast(&scenario.new_rows()?)?
    }
    /// The target in the periods of `scenario`, which directly follow those of the fit.
    fn IndexFit.forecast(this: IndexFit, scenario: Columns) -> Vec<f64> {
        this.forecast(&scenario.new_rows()?)?
    }

    /// Studies of least squares whose errors break an assumption (Djurovic 2025, §3). The true `coefficients`
    /// start with the intercept's.
    fn Study.new(
        predictors: Columns, coefficients: Numbers, error_scale: f64 = 1.0, significance: Significance = 0.05,
        procedure: Procedure = {"ordinary": "classical"}, intercept: bool = True,
    ) -> Held<Study> {
        Study::held(predictors.design(intercept, 0)?, [coefficients, unused()], move |design, truth, _| {
            let study = fli::Study::new(design, truth).error_scale(error_scale);
            study.significance(significance).procedure(procedure)
        })
    }
    /// Independent errors from the given distribution, such as {"student_t": 3} (§3.1).
    fn Study.non_normality(this: Held<Study>, errors: Errors, draws: u64 = 10000, seed: u64 = 1) -> Outcome {
        this.get().non_normality(errors, Simulation::new(draws, seed)?)?
    }
    /// Independent normal errors with a standard deviation for each row (§3.2).
    fn Study.heteroscedasticity(
        this: Held<Study>, std_devs: Numbers, draws: u64 = 10000, seed: u64 = 1,
    ) -> Outcome {
        this.get().heteroscedasticity(&std_devs, Simulation::new(draws, seed)?)?
    }
    /// The precision of ordinary least squares with predictors as correlated as these (§3.3).
    fn Study.multicollinearity(this: Held<Study>) -> Vec<Imprecision> { this.get().multicollinearity()? }
    /// Normal AR(1) errors with the coefficient `phi` (§3.4).
    fn Study.autocorrelation(
        this: Held<Study>, phi: Autocorrelation, draws: u64 = 10000, seed: u64 = 1,
    ) -> Outcome {
        this.get().autocorrelation(phi, Simulation::new(draws, seed)?)?
    }
}
