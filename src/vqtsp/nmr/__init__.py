"""The paper's divide and conquer (section 2.4): the loop, and the mitigation of readout error."""
