segments: {file: parts/features.csv}
constraints: {file: parts/constraints.txt}
inputs: {file: parts/words.csv}
