import pytest


@pytest.fixture
def filing(write):
    """A filing on a table whose factors at no interest are 2.2, 1.5 and 1 at ages 60, 61 and 62."""

    def make(rates, folder=".", filed=(), **keys):
        write(f"{folder}/t.csv", "age,qx\n60,0.2\n61,0.5\n62,1\n")
        write(f"{folder}/rates.csv", rates)
        basis = {"table": "t.csv", "interest": 0, "annuity": {"timing": "advance"}, **keys}
        basis["filed"] = {"rates": "rates.csv", "quote": "factor", **dict(filed)}
        return write(f"{folder}/filing.yaml", {key: value for key, value in basis.items() if value is not None})

    return make
