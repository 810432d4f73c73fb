from .picture import plot_survey
from .saving import save_survey, write_explorer
from .surveying import Survey, survey

__all__ = ["Survey", "plot_survey", "save_survey", "survey", "write_explorer"]
