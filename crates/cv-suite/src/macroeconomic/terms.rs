//! The results of `macro`.

use crate::Term;
use crate::validation::terms;

pub(super) const TERMS: &[Term] = terms! {
    "coefficient", "Coefficient", Number: "The change in the target, on the model's scale, for one unit of the predictor, with the two-sided t-test that it is 0.";
    "sign", "Test of the sign", Number: "The one-sided t-test that the coefficient has its expected sign; a small p-value shows the opposite one.";
    "sign_holm", "Test of the sign, adjusted", Number: "The same test, adjusted for the number of expected signs.";
    "r_squared", "R²", Percent: "The share of the target's variance, on the model's scale, that the model explains.";
    "adjusted_r_squared", "Adjusted R²", Percent: "R², less what so many predictors would explain by chance.";
    "residual_std_error", "Residual standard error", Number: "The typical size of the model's error, on its own scale.";
    "f_test", "F-test", Number: "The test that no predictor matters.";
    "standardised_coefficient", "Standardised coefficient", Number: "The change in the target for one standard deviation of the predictor, in the target's standard deviations.";
    "level_importance", "Part of the mean", Number: "The coefficient times the predictor's mean. These and the intercept sum to the target's mean.";
    "variance_inflation", "Variance inflation", Number: "The factor by which correlation among the predictors multiplies the variance of the coefficient.";
    "observed", "Observed", Number: "The target in this period.";
    "fitted", "Fitted", Number: "The model's value for this period.";
    "residual", "Residual", Number: "The observed less the fitted value, on the model's scale.";
    "durbin_watson", "Durbin-Watson test", Number: "The exact test that one period's error does not carry over to the next; a statistic well below 2 shows that it does.";
    "breusch_godfrey", "Breusch-Godfrey test", Number: "The test that the errors are uncorrelated at every lag up to four.";
    "breusch_pagan", "Breusch-Pagan test", Number: "The test that the errors' variance does not move with the predictors.";
    "jarque_bera", "Jarque-Bera test", Number: "The test that the errors are normal. It is rough in a short series, and not judged.";
    "residuals_holm", "Tests of the residuals, adjusted", Number: "A test of the residuals, adjusted for their number.";
    "adf", "Augmented Dickey-Fuller test", Number: "The test of a unit root, with a constant, one lag and MacKinnon's p-value; a small p-value shows that the series is stationary.";
    "adf_fuller", "Dickey-Fuller test by Fuller's table", Number: "The same test with a p-value that allows for the length of the series, limited to 0.01 to 0.99.";
    "adf_power", "Power of the Dickey-Fuller test", Percent: "How often that test recognises a stationary series of this length whose autocorrelation is 0.9.";
    "engle_granger", "Engle-Granger test", Number: "The test of a unit root in the residuals; a small p-value suggests a lasting relation between wandering series. It rejects too often in a short series.";
    "chow_forecast", "Chow's forecast test", Number: "The test that the last periods follow the model that was fitted to the earlier ones.";
    "out_of_time_forecast", "Forecast out of time", Number: "The forecast of a held-out period from its actual predictors, by the model fitted to the periods before.";
    "out_of_time_rmse", "Error out of time", Number: "The root mean squared error of the forecasts of the held-out periods.";
    "out_of_time_bias", "Mean error out of time", Number: "The held-out periods' mean observed value less their mean forecast; positive if the forecasts were too low.";
    "naive_rmse", "Error of the naive forecast", Number: "The root mean squared error of repeating the last value before the held-out periods.";
    "component_coefficient", "Coefficient by the first component", Number: "The predictor's coefficient in a regression on the predictors' first principal component.";
    "index_coefficient", "Coefficient of the supervised index", Number: "A coefficient of the regression on the average of all small models with the expected signs. The index was fitted to the same target, so the interval is too narrow.";
    "forecast", "Forecast", Number: "The model's value for a future period under a scenario, with the interval in which the outcome should fall if the scenario and the model hold.";
    "weighted_forecast", "Weighted forecast", Number: "The mean of the scenarios' forecasts, each by its weight.";
};
