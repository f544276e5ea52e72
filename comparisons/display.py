"""Results show themselves as tables in Jupyter and marimo."""


class Displayed:
    def _repr_html_(self) -> str:
        from comparisons.reports.page import as_fragment

        return as_fragment(self)
