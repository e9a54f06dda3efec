"""The referee on trial: published claims, true and false, from outside the paper."""
