"""What a hard throw or a restless arm does to the signal, and how that is put right."""
