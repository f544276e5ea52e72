"""The detailed OpenSees models, against which the methods are measured."""
