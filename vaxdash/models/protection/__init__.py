"""The SEIR model of direct against indirect protection."""
