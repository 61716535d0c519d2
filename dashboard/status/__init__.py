"""What any page says about the scenario, a run or a job."""
