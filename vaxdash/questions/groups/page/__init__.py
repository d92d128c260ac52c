"""The controls, dialogs and tabs of Groups. It may import `report` and `analysis`."""
