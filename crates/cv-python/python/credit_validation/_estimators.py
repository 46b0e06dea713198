"""Binning and the scorecard as scikit-learn's estimators. They work without scikit-learn too."""

import inspect
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays
from ._errors import DataError, Error, UsageError, warn

if TYPE_CHECKING:
    from . import scorecard


class NotFittedError(Error, ValueError, AttributeError):
    """An estimator was used before `fit`."""


def _named(table: Any) -> tuple[dict[str, Any], bool]:
    """A table's columns, and whether their names are its own. Those of an array are x0, x1 and so on."""
    if isinstance(table, Mapping) or hasattr(table, "columns"):
        return dict(_arrays.columns("X", table)), True
    array = np.asarray(table, dtype=object if isinstance(table, list) else None)
    if array.ndim != 2:
        raise DataError(f"X must be a data frame or have two dimensions, but its shape is {array.shape}")
    return {f"x{index}": column for index, column in enumerate(array.T)}, False


class _Estimator:
    """What scikit-learn asks of an estimator, apart from fitting."""

    feature_names_in_: NDArray[np.object_]
    n_features_in_: int

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The constructor's arguments; with `deep`, also those of a nested estimator."""
        params = {name: getattr(self, name) for name in inspect.signature(type(self)).parameters}
        for name, value in list(params.items()):
            if deep and isinstance(value, _Estimator):
                params |= {f"{name}__{key}": inner for key, inner in value.get_params().items()}
        return params

    def set_params(self, **params: Any) -> Self:
        """Changes the constructor's arguments."""
        # A nested estimator is replaced before its own arguments are set.
        for key in sorted(params, key=lambda key: "__" in key):
            name, _, inner = key.partition("__")
            if name not in self.get_params(deep=False) or (inner and getattr(self, name) is None):
                raise UsageError(f"{type(self).__name__} has no parameter {key!r}")
            if inner:
                getattr(self, name).set_params(**{inner: params[key]})
            else:
                setattr(self, name, params[key])
        return self

    def __repr__(self) -> str:
        defaults = inspect.signature(type(self)).parameters
        params = self.get_params(deep=False).items()
        changed = [
            f"{name}={value!r}" for name, value in params if repr(value) != repr(defaults[name].default)
        ]
        return f"{type(self).__name__}({', '.join(changed)})"

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags, TransformerTags

        inputs = InputTags(allow_nan=True, categorical=True, string=True)
        return Tags(None, TargetTags(required=True), transformer_tags=TransformerTags(), input_tags=inputs)

    def _remember(self, names: list[str], are_own: bool) -> None:
        self._names, self.n_features_in_ = names, len(names)
        vars(self).pop("feature_names_in_", None)
        if are_own:
            self.feature_names_in_ = np.array(names, dtype=object)

    def _check_fitted(self) -> None:
        if not hasattr(self, "n_features_in_"):
            raise NotFittedError(f"this {type(self).__name__} is not fitted yet; call fit first")

    def _columns(self, table: Any) -> dict[str, Any]:
        """The fitted columns: by name if both tables have names, and else by position."""
        self._check_fitted()
        columns, are_own = _named(table)
        if are_own and hasattr(self, "feature_names_in_"):
            if absent := [name for name in self._names if name not in columns]:
                raise DataError(f"X lacks the columns {', '.join(absent)}")
            return {name: columns[name] for name in self._names}
        if len(columns) != self.n_features_in_:
            raise DataError(f"X has {len(columns)} columns, but the fit had {self.n_features_in_}")
        return dict(zip(self._names, columns.values(), strict=True))


def _each(columns: Mapping[str, Any], work: Any) -> dict[str, Any]:
    """`work(name, column)` for each column. An error names its column."""
    results = {}
    for name, column in columns.items():
        try:
            results[name] = work(name, column)
        except DataError as error:
            raise type(error)(f'column "{name}": {error}') from None
    return results


class Binning(_Estimator):
    """Bins each column, and replaces its values by their bin's weight of evidence.

    With target="continuous", as for LGD, it replaces them by their bin's mean. `unseen` says what a value
    gets that was in no fitted bin. `by_column` maps a column to rules of its own, such as {"age":
    {"cuts": [25, 40]}}. The other parameters are those of `BinningRules`.

    After `fit`, `bins_` maps each column to its `Bins` or `MeanBins`.
    """

    bins_: dict[str, Any]

    def __init__(
        self,
        *,
        target: Literal["binary", "continuous"] = "binary",
        unseen: str = "refuse",
        by_column: Mapping[str, Mapping[str, Any]] | None = None,
        merging: str = "isotonic",
        significance: float = 0.05,
        trend: str = "monotonic",
        turning_point: float | None = None,
        min_share: float = 0.05,
        min_rows: int = 30,
        min_default_share: float = 0.01,
        min_defaults: int = 1,
        max_bins: int = 10,
        cuts: ArrayLike | None = None,
        special_values: ArrayLike = (),
        empty_bins: str | Mapping[str, float] = "refuse",
    ) -> None:
        vars(self).update({name: value for name, value in locals().items() if name != "self"})

    def fit(self, X: Any, y: ArrayLike) -> Self:
        """Finds the bins of each column of X."""
        from .scorecard import BinningRules

        rules, (columns, are_own) = self.get_params(), _named(X)
        target, own_rules, _ = rules.pop("target"), rules.pop("by_column") or {}, rules.pop("unseen")
        if target not in ("binary", "continuous"):
            raise UsageError(f'target is {target!r}, but must be "binary" or "continuous"')
        if unknown := [name for name in own_rules if name not in columns]:
            raise UsageError(f"by_column names {unknown[0]!r}, which is no column of X")
        if not columns:
            raise DataError("X has no columns")
        outcomes = _arrays.flags("y", y) if target == "binary" else _arrays.numbers("y", y)

        def fit(name: str, column: Any) -> Any:
            own = BinningRules(**{**rules, **own_rules.get(name, {})})
            return own.fit(column, outcomes) if target == "binary" else own.fit_continuous(column, outcomes)

        self.bins_ = _each(columns, fit)
        self._remember(list(columns), are_own)
        return self

    def transform(self, X: Any) -> Any:
        """Each value's weight of evidence, or mean, as an array with a column for each of X."""

        def encode(name: str, column: Any) -> Any:
            bins = self.bins_[name]
            return (bins.woe if hasattr(bins, "woe") else bins.means)(column, unseen=vars(self)["unseen"])

        encoded = _each(self._columns(X), encode)
        output = getattr(self, "_sklearn_output_config", {}).get("transform", "default")
        if output == "pandas":
            import pandas

            return pandas.DataFrame(encoded, index=X.index if isinstance(X, pandas.DataFrame) else None)
        if output == "polars":
            import polars

            return polars.DataFrame(encoded)
        return np.column_stack(list(encoded.values()))

    def fit_transform(self, X: Any, y: ArrayLike) -> Any:
        """`fit`, then `transform`."""
        return self.fit(X, y).transform(X)

    def factors(self, X: Any) -> "dict[str, scorecard.Factor]":
        """Each row's bins, for the functions that take factors."""
        return _each(self._columns(X), lambda name, column: self.bins_[name].partition.factor(column))

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> NDArray[np.object_]:
        """The names of the columns of `transform`."""
        self._check_fitted()
        return np.array(self._names if input_features is None else input_features, dtype=object)

    def set_output(self, *, transform: Literal["default", "pandas", "polars"] | None = None) -> Self:
        """Makes `transform` return a data frame."""
        if transform not in (None, "default", "pandas", "polars"):
            raise UsageError(f'transform is {transform!r}, but must be "default", "pandas" or "polars"')
        if transform is not None:
            # scikit-learn's `clone` copies the attribute of this name.
            self._sklearn_output_config = {"transform": transform}
        return self


class ScorecardClassifier(_Estimator):
    """Bins the columns, fits a logistic model to the bins, and scales it to points.

    `selection` is a criterion of `stepwise`, or None to keep every column. The score is `base_score` at
    `odds` non-defaults to one default, and `points_to_double` more at twice those odds. The `binning` also
    gives the rules for empty bins and for unseen values.

    After `fit`, it has `binning_`, `model_` and `scorecard_`.
    """

    def __init__(
        self,
        binning: Binning | None = None,
        *,
        coding: str = "woe",
        selection: str | None = None,
        base_score: float = 600,
        odds: float = 50,
        points_to_double: float = 20,
        rounding: str = "exact",
    ) -> None:
        self.binning, self.selection = binning, selection
        self.coding: Any = coding
        self.rounding: Any = rounding
        self.base_score, self.odds, self.points_to_double = base_score, odds, points_to_double

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import ClassifierTags

        tags = super().__sklearn_tags__()
        tags.estimator_type, tags.classifier_tags = "classifier", ClassifierTags(multi_class=False)
        return tags

    def fit(self, X: Any, y: ArrayLike) -> Self:
        """Fits the bins, the model and the points to defaults `y` of 0 and 1."""
        from . import scorecard

        params = (self.binning or Binning()).get_params()
        scale = scorecard.Scale.doubling(self.base_score, self.odds, self.points_to_double)
        binning = Binning(**params).fit(X, y)
        factors, rules = binning.factors(X), {"coding": self.coding, "empty_bins": params["empty_bins"]}
        if self.selection is None:
            for name in [name for name in factors if len(binning.bins_[name].bins) == 1]:
                warn(f'column "{name}" has only one bin, so the model leaves it out')
                del factors[name]
            model = scorecard.fit_model(factors, y, **rules)
        else:
            model = scorecard.stepwise(factors, y, **{"criterion": self.selection, **rules}).model
        self.scorecard_ = scorecard.Scorecard(model, scale, rounding=self.rounding)
        self.binning_, self.model_, self.classes_ = binning, model, np.array([0, 1])
        self._remember(binning._names, hasattr(binning, "feature_names_in_"))
        return self

    def _apply(self, fitted: str, method: str, X: Any) -> NDArray[np.float64]:
        self._check_fitted()
        apply = getattr(getattr(self, fitted), method)
        values: NDArray[np.float64] = apply(self.binning_.factors(X), unseen=vars(self.binning_)["unseen"])
        return values

    def decision_function(self, X: Any) -> NDArray[np.float64]:
        """Each row's log-odds of default."""
        return self._apply("model_", "log_odds", X)

    def predict_proba(self, X: Any) -> NDArray[np.float64]:
        """Each row's chance of no default, and its PD."""
        pds = self._apply("model_", "pds", X)
        return np.column_stack([1 - pds, pds])

    def predict(self, X: Any) -> NDArray[np.int64]:
        """1 where a default is likelier than none."""
        return (self.decision_function(X) > 0).astype(np.int64)

    def transform(self, X: Any) -> NDArray[np.float64]:
        """Each row's score, as one column. A higher score is safer."""
        return self._apply("scorecard_", "scores", X)[:, np.newaxis]

    def fit_transform(self, X: Any, y: ArrayLike) -> NDArray[np.float64]:
        """`fit`, then `transform`."""
        return self.fit(X, y).transform(X)

    def to_sql(self) -> str:
        """A SQL expression that gives the scores of `transform`, from columns with the names of X's."""
        self._check_fitted()
        partitions = {name: bins.partition for name, bins in self.binning_.bins_.items()}
        return self.scorecard_.to_sql(partitions, unseen=vars(self.binning_)["unseen"])
