"""The cylinder may have a tooth other than the involute: round pins, or one that a user gives as points."""
