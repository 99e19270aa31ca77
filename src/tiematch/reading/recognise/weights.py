"""The strengths that scores are made of.

Scores add up, and are only ever compared. A layout starts from the grounds for it; each piece of
evidence then adds or takes away one of the weights, or a share of one. A number that serves in one
place only is named beside its use.
"""

MARGIN = 1.0
"""A lead of this much is a clear one. Closer readings are asked about."""

# The grounds on which a layout starts.
POSSIBLE = 1
"""The table has no more than the columns that it would need."""
PLAUSIBLE = 1.5
"""Its cells are of the right kind, but other layouts have such cells too."""
SHAPED = 2
"""Its cells speak for it, though no heading does."""
LIKELY = 3
"""A heading, or another table, speaks for it."""
STATED = 4
"""The headings say what each of its columns is."""
TOLD = 5
"""The user gave its columns their roles."""

# Evidence, for or against.
TIE_BREAK = 0.01
"""Only puts equals in order."""
LEANING = MARGIN / 2
"""Puts one reading first, but leaves the other to be asked about."""
USUAL = MARGIN + 0.1
"""The lead of what is usual, where nothing speaks against it."""
HINT = 1.2
"""Just outweighs what is usual."""
SIGN = 1.5
"""A word or a pattern that seldom points the wrong way."""
STRONG_SIGN = 2
"""Outweighs a sign."""
CONTRADICTION = 3
"""Something that would not be so if the reading were right."""
DECISIVE = 4
"""Outweighs a contradiction, and cancels what headings state."""
RULED_OUT = 6
"""Outweighs any grounds: such a reading wins only for want of another."""
NAMES_MEET = 10
"""The penalty if none of the names in one table are in another."""
LOST_RANKING = 12
"""The penalty for passing over what is plainly a ranking: more than any misspelling can cost."""
