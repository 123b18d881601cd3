"""The assignment list: where each store ships its returns."""

import pandas as pd

from rlnet.arguments import checks_kinds
from rlnet.model.plan import Plan


@checks_kinds
def assignment(plan: Plan) -> pd.DataFrame:
    """A row for each store, with the facility that repairs most of its returns, and their `share`.

    A split store has its `other_facilities` too. A store without returns has no facility.
    """
    network = plan.network
    lanes = plan.flows.groupby(["site", "facility"], as_index=False).agg(
        {"quantity": "sum", "distance": "first"}
    )
    lanes = lanes.sort_values("quantity", ascending=False, kind="stable")
    ids = network.stores["id"]
    main = lanes.drop_duplicates("site").set_index("site").reindex(ids).reset_index(drop=True)
    others = lanes[lanes.duplicated("site")].groupby("site")["facility"].agg("; ".join)
    returns = ids.map(lanes.groupby("site")["quantity"].sum()).fillna(0)
    names = network.facilities.set_index("id")["name"]
    return pd.DataFrame(
        {
            "site": ids,
            "site_name": network.stores["name"],
            "facility": main["facility"].fillna(""),
            "facility_name": names.reindex(main["facility"], fill_value="").to_numpy(),
            "returns": returns,
            "share": main["quantity"] / returns,
            "other_facilities": others.reindex(ids, fill_value="").to_numpy(),
            "distance": main["distance"],
        }
    )


def split_stores(plan: Plan) -> int:
    """How many stores ship to more than one facility."""
    lanes = plan.flows.drop_duplicates(["site", "facility"])
    return int(lanes["site"][lanes.duplicated("site")].nunique())
